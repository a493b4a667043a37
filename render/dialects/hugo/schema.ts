/** Every key of Hugo's configuration. */

import {
  anything,
  entries,
  type Field,
  fixed,
  flag,
  listOf,
  oneOf,
  table,
  text,
  texts,
  unsupported,
} from '../../site/schema.js';
import { isTable } from '../../text/data/data.js';

/** Keys that steer Hugo's program, or that only a template can act on. One diagnostic says that templates are not run. */
const HARMLESS = `$schema archetypeDir assetDir author build cacheDir caches canonifyURLs capitalizeListTitles
  cleanDestinationDir copyright dataDir deployment disableDefaultLanguageRedirect disableDefaultSiteRedirect
  disableFastRender disableHugoGeneratorInject disableLiveReload disqusShortname enableInlineShortcodes
  enableMissingTranslationPlaceholders environment googleAnalytics hasCJKLanguage httpCache i18nDir ignoreCache
  ignoreErrors ignoreLogs ignoreVendorPaths imaging layoutDir mainSections metaDataFormat minify
  newContentEditor noBuildLock noChmod noTimes outputFormats page panicOnWarning pluralizeListTitles printI18nWarnings
  printPathWarnings printUnusedTemplates privacy publishDir pygmentsCodeFences pygmentsCodeFencesGuessSyntax
  pygmentsOptions pygmentsStyle pygmentsUseClasses refLinksErrorLevel refLinksNotFoundURL related relativeURLs
  resourceDir security segments server services social templateMetrics templateMetricsHints themesDir timeout
  titleCaseStyle workingDir`;

const enabled = table({ enable: flag });

/** An extension that is `true` or `false` in older versions, and a table in newer ones. */
const toggle =
  (field: Field<{ enable?: boolean; disable?: boolean }>): Field<boolean> =>
  (value, key) => {
    if (!isTable(value)) return flag(value, key) ?? true;
    const { enable, disable } = field(value, key);
    return enable !== false && !disable;
  };

const goldmark = table(
  {
    renderer: table({ unsafe: flag, hardWraps: flag }, 'xhtml'),
    parser: table(
      {
        autoHeadingID: fixed(true),
        autoDefinitionTermID: fixed(false),
        autoIDType: oneOf('github', 'github-ascii', 'blackfriday'),
        autoHeadingIDType: oneOf('github', 'github-ascii', 'blackfriday'),
        attribute: (value, key) =>
          isTable(value) ? table({ block: flag, title: fixed(true) })(value, key) : undefined,
      },
      'wrapStandAloneImageWithinParagraph',
    ),
    extensions: table(
      {
        typographer: toggle(table({ disable: flag })),
        footnote: toggle(table({ enable: flag }, 'enableAutoIDPrefix backlinkHTML')),
        definitionList: flag,
        linkify: flag,
        strikethrough: flag,
        table: flag,
        taskList: flag,
        passthrough: table({ enable: flag }, 'delimiters'),
        extras: table({
          delete: enabled,
          insert: enabled,
          mark: enabled,
          subscript: enabled,
          superscript: enabled,
        }),
      },
      'linkifyProtocol',
    ),
  },
  'duplicateResourceFiles renderHooks',
);

const mount = table(
  {
    source: text,
    target: text,
    lang: text,
    files: texts,
    includeFiles: texts,
    excludeFiles: texts,
    sites: table({ matrix: table({ languages: texts, roles: texts, versions: texts }) }, 'complements'),
  },
  'disableWatch',
);

const language = table(
  {
    title: text,
    description: text,
    params: anything,
    contentDir: text,
    disabled: flag,
    cascade: anything,
    disableKinds: texts,
    locale: text,
    languageCode: text,
  },
  `${HARMLESS} weight label languageName direction languageDirection`,
  (_value, key) => key.warn(`${key.name.split('.').at(-1)} is not used for one language alone`),
);

/** Hugo has `staticDir0` to `staticDir10` beside `staticDir`. */
export const STATIC_KEYS = ['', ...Array(11).keys()].map((suffix) => `staticdir${suffix}`);

export const hugoSchema = table(
  {
    title: text,
    description: text,
    baseURL: text,
    locale: text,
    languageCode: text,
    timeZone: text,
    params: anything,

    contentDir: text,
    ignoreFiles: texts,
    mediaTypes: anything,
    theme: texts,
    module: table(
      {
        mounts: listOf(mount),
        imports: unsupported('are not fetched, so any content of theirs is missing'),
      },
      'auth hugoVersion noProxy noVendor params private proxy replacements vendorClosest workspace',
    ),
    languages: entries(language),
    defaultContentLanguage: text,
    defaultContentLanguageInSubdir: flag,
    disableLanguages: texts,
    renderSegments: texts,

    buildDrafts: flag,
    buildFuture: flag,
    buildExpired: flag,
    disableKinds: texts,
    disableAliases: flag,
    outputs: entries(texts),
    cascade: anything,
    frontmatter: table({ date: texts, lastmod: texts, publishDate: texts, expiryDate: texts }),
    sitemap: table({ disable: flag, filename: fixed('sitemap.xml') }, 'changeFreq priority'),

    taxonomies: anything,
    indexes: anything,
    permalinks: anything,
    uglyURLs: anything,
    disablePathToLower: flag,
    removePathAccents: flag,

    enableEmoji: flag,
    blackfriday: anything,
    markup: table(
      { goldmark, defaultMarkdownHandler: text, highlight: table({ lineNos: fixed(false) }, '', anything) },
      'asciidocExt blackFriday tableOfContents',
    ),

    enableGitInfo: fixed(false, 'is not used, so dates come from front matter alone'),
    enableRobotsTXT: fixed(false),
    menu: unsupported('is not used; the sidebar follows the sections'),
    menus: unsupported('are not used; the sidebar follows the sections'),
    paginate: unsupported('is not used; a listing has 50 pages'),
    pagination: unsupported('is not used; a listing has 50 pages'),
  },
  `${HARMLESS} ${STATIC_KEYS.join(' ')}`,
);

export type HugoValues = ReturnType<typeof hugoSchema>;
