/** Makes a site's settings and rules of Hugo's configuration. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { checkRegExp, type Key, rootKey } from '../../site/schema.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { asList, asText, dig, entriesOf, isTable, isTrue, mergeTables } from '../../text/data/data.js';
import { isTimeZone } from '../../text/data/dates.js';
import { readPermalinks } from './addresses.js';
import { isKind, KINDS } from './cascade.js';
import { readConfigFiles } from './config-files.js';
import type { Extension, HugoConfig, HugoMarkup, HugoRules, Structure } from './model.js';
import { readMounts } from './mounts.js';
import type { HugoValues } from './schema.js';
import { hugoSchema } from './schema.js';
import { readZolaConfig } from './zola.js';

const DATE_KEYS: HugoRules['dateKeys'] = {
  date: ['date', 'publishdate', 'pubdate', 'published', 'lastmod', 'modified'],
  lastmod: ['lastmod', 'modified'],
  publishDate: ['publishdate', 'pubdate', 'published', 'date'],
  expiryDate: ['expirydate', 'unpublishdate'],
};
/** Naming one of these keys names its other spellings too. */
const SPELLINGS = new Map([
  ['publishdate', ['pubdate', 'published']],
  ['lastmod', ['modified']],
  ['expirydate', ['unpublishdate']],
]);

export async function loadHugoConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<HugoConfig> {
  const { values: written, files } = await readConfigFiles(context);
  const path = files[0]?.path;
  const root = rootKey(files, warn);
  warn(warning("the site's templates are not run, so its content is shown in the built-in theme", { path }));
  if ('base_url' in written) return readZolaConfig(written, root, shared);

  const values = hugoSchema(written, root);
  const defaultLanguage = values.defaultContentLanguage?.toLowerCase() ?? 'en';
  const own = new Map(values.languages).get(defaultLanguage);
  const params = mergeTables(values.params, own?.params);
  const timeZone = readTimeZone(values.timeZone, root.below('timeZone')) ?? shared.settings.timeZone;
  const rules = readRules(values, root);
  const mounts = await readMounts(context, values, written, root);
  for (const theme of values.theme)
    if (await context.tree.kind(`themes/${theme}/content`))
      root.below('theme').warn(`the pages of the theme ${theme} are not published`);
  const taxonomies = values.taxonomies ?? values.indexes ?? ['tags', 'categories'];
  const hasTerms = !rules.disabledKinds.includes('term');
  return {
    settings: {
      title: own?.title ?? values.title,
      description: own?.description ?? values.description ?? asText(params.description),
      baseUrl: values.baseURL,
      language:
        own?.locale ??
        own?.languageCode ??
        values.locale ??
        values.languageCode ??
        values.defaultContentLanguage,
      timeZone,
      hasFeeds: !rules.disabledKinds.includes('rss'),
      hasSitemap: !rules.disabledKinds.includes('sitemap') && !values.sitemap.disable,
    },
    structure: {
      root: mounts.find(({ isStatic, source }) => !isStatic && source.endsWith('/'))?.source ?? '',
      timeZone,
      mounts,
      ignored: values.ignoreFiles.map((each, at) => checkRegExp(each, root.below('ignoreFiles', at))),
      languages: readLanguages(values, defaultLanguage),
      defaultLanguage,
      taxonomies: hasTerms ? asList(isTable(taxonomies) ? Object.values(taxonomies) : taxonomies) : [],
      hugo: rules,
    },
    markup: { ...readMarkup(values, root, path), params },
  };
}

function readTimeZone(name: string | undefined, key: Key): string | undefined {
  if (!name || isTimeZone(name)) return name;
  key.warn(`"${name}" is not a time zone such as Europe/Lisbon, and is not used`);
  return undefined;
}

function readLanguages(values: HugoValues, defaultLanguage: string): Structure['languages'] {
  const disabled = values.languages.filter(([, { disabled }]) => disabled).map(([code]) => code);
  disabled.push(...values.disableLanguages.map((code) => code.toLowerCase()));
  const prefixOf = (code: string): string | null => {
    if (disabled.includes(code)) return null;
    return code === defaultLanguage && !values.defaultContentLanguageInSubdir ? '' : `${code}/`;
  };
  const codes = [defaultLanguage, ...values.languages.map(([code]) => code), ...disabled];
  return Object.fromEntries(codes.map((code) => [code, prefixOf(code)]));
}

function readRules(values: HugoValues, root: Key): HugoRules {
  const withoutHtml = values.outputs.filter(([, formats]) => !formats.some((each) => /^html$/i.test(each)));
  const disabledKinds = [...values.disableKinds, ...withoutHtml.map(([kind]) => kind).filter(isKind)];
  if (values.renderSegments.length > 0) {
    root
      .below('renderSegments')
      .warn('lazypress cannot tell which pages renderSegments leaves out, so none is published');
    disabledKinds.push(...KINDS);
  }
  const dateKeys = Object.entries(DATE_KEYS).map(([name, usual]) => {
    const stated = values.frontmatter[name as keyof typeof DATE_KEYS].map((each) => each.toLowerCase());
    const expand = (key: string): string[] =>
      key === ':default' ? usual : [key, ...(SPELLINGS.get(key) ?? [])];
    return [name, stated.length > 0 ? stated.flatMap(expand) : usual];
  });
  const ugly = values.uglyURLs;
  return {
    builds: { drafts: values.buildDrafts, future: values.buildFuture, expired: values.buildExpired },
    disabledKinds: disabledKinds.map((kind) => kind.toLowerCase()),
    hasAliases: !values.disableAliases,
    cascade: values.cascade,
    byLanguage: Object.fromEntries(
      values.languages.map(([code, { cascade, disableKinds }]) => [
        code,
        { cascade, disabledKinds: disableKinds.map((kind) => kind.toLowerCase()) },
      ]),
    ),
    markdownExtensions: asList(dig(values.mediaTypes, 'text/markdown.suffixes')).map(
      (suffix) => `.${suffix}`,
    ),
    dateKeys: Object.fromEntries(dateKeys),
    permalinks: readPermalinks(values.permalinks, root.below('permalinks')),
    uglyUrls: isTrue(ugly) || entriesOf(ugly).flatMap(([section, isUgly]) => (isTrue(isUgly) ? section : [])),
    keepsCase: values.disablePathToLower,
    removesAccents: values.removePathAccents,
  };
}

function readMarkup(values: HugoValues, root: Key, path = ''): HugoMarkup {
  const { goldmark, defaultMarkdownHandler: handler = 'goldmark' } = values.markup;
  const { renderer, parser, extensions } = goldmark;
  const { extras } = extensions;
  // Hugo's first Markdown engine kept raw HTML, and made other ids.
  const isOld = values.blackfriday !== undefined || /blackfriday/i.test(handler);
  if (!isOld && handler !== 'goldmark')
    root
      .below('markup', 'defaultMarkdownHandler')
      .warn(`${handler} is not run, so pages are read as goldmark reads them`);
  const switches: Record<Extension, boolean | undefined> = {
    attributes: parser.attribute?.block,
    definitionList: extensions.definitionList !== false,
    emoji: values.enableEmoji,
    footnote: extensions.footnote,
    hardWraps: renderer.hardWraps,
    insert: extras.insert.enable,
    linkify: extensions.linkify !== false,
    mark: extras.mark.enable,
    math: extensions.passthrough.enable,
    strikethrough: extensions.strikethrough !== false || extras.delete.enable,
    subscript: extras.subscript.enable,
    superscript: extras.superscript.enable,
    table: extensions.table !== false,
    taskList: extensions.taskList !== false,
    typographer: extensions.typographer,
  };
  return {
    ids:
      parser.autoIDType ??
      parser.autoHeadingIDType ??
      (/blackfriday/i.test(handler) ? 'blackfriday' : 'github'),
    extensions: (Object.keys(switches) as Extension[]).filter((name) => switches[name]),
    rawHtmlSetting: renderer.unsafe || isOld ? undefined : path,
  };
}
