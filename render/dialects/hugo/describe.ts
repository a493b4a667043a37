/** What one file of a site is, before the sections above it have had their say. */

import { posix } from 'node:path';
import { Problem } from '../../../common/problem.js';
import { markupFor } from '../../markup/registry.js';
import { describeCommon, findFileNames, findTitle, isMarkdown, readSourcePage } from '../../site/metadata.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { asText, lowerCaseKeys, tableOf } from '../../text/data/data.js';
import type { FrontMatter } from '../../text/data/front-matter.js';
import { splitFrontMatter } from '../../text/data/front-matter.js';
import { parseTable } from '../../text/data/parse.js';
import { lineCounter } from '../../text/lines.js';
import { capitalise } from '../../text/slugify.js';
import type { SourceText } from '../../text/source-text.js';
import { withoutExtension } from '../../text/urls.js';
import type { HugoFile, HugoPage, Structure } from './model.js';
import type { Mounted } from './mounts.js';
import { findMount } from './mounts.js';

export const HTML = /\.html?$/i;
/** The other formats that Hugo makes pages of, mostly with programs of their own, and its templates that add pages. */
export const UNREADABLE = /\.(adoc|asciidoc|ad|org|pandoc|pdc|rst)$|(^|\/)_content(\.\w+)?\.gotmpl$/i;
/** A string or a brace of JSON. */
const JSON_PART = /"(?:[^"\\]|\\.)*"|[{}]/g;
/** Org's front matter, such as `#+TITLE: Tea`. */
const ORG_HEAD = /^(?:#\+.*(?:\n|$))+/;

export const titleFromName = (name: string): string => capitalise(name.replace(/[-_]/g, ' '));

export async function describe(file: SourceFile, structure: Structure): Promise<Described<HugoPage>> {
  const { path: source } = file;
  const { mount, path } = findMount(source, structure) as Mounted;
  if (mount.isStatic) return { files: [{ source, output: path }] };
  const isReadable =
    isMarkdown(path) ||
    structure.hugo?.markdownExtensions.includes(posix.extname(path)) ||
    (HTML.test(path) && !structure.zola);
  const isPage = isReadable || (UNREADABLE.test(path) && !structure.zola);
  if (!isPage) {
    const asset: HugoFile = {
      source,
      output: path,
      path,
      language: languageInName(path, structure) ?? mount.language,
    };
    return { files: [asset] };
  }

  const place = findPlace(path, mount.language, structure);
  const named = titleFromName(posix.basename(place.path).replace(/^\d{4}-\d\d-\d\d[-_]/, ''));
  if (!isReadable) return { pages: [{ ...place, source, output: '', title: named, isWithheld: true }] };
  const page = await readSourcePage(file, undefined, splitHugoFrontMatter);
  const common = describeCommon(page, structure.timeZone);
  const hasFiles = place.isBundle || place.kind !== 'page';
  const described: HugoPage = {
    ...common,
    ...place,
    output: '',
    nicknames: [place.path, `${place.path}.md`],
    title: (await findTitle({ ...page, body: beforeShortcodes(page.body) })) ?? named,
    // Hugo reads a summary as Markdown.
    description: asText(page.values.description) ?? (await toPlainText(common.description)),
    isFaulty: Boolean(page.error) || (page.diagnostics.length > 0 && /cascade/i.test(page.head.text)),
    linkedPaths: hasFiles ? findFileNames(page) : undefined,
  };
  return { pages: [described] };
}

/** A shortcode may keep its inner text back, so no title is taken from there. */
const beforeShortcodes = (body: SourceText): SourceText => ({
  ...body,
  text: body.text.split(/\{\{[<%]|\{%/, 1)[0] ?? '',
});

/** The `de` of `about.de.md`, if the site has such a language. */
function languageInName(file: string, { languages }: Structure): string | undefined {
  const code = posix.extname(withoutExtension(file)).slice(1).toLowerCase();
  return Object.hasOwn(languages, code) ? code : undefined;
}

export function findPlace(
  file: string,
  mountLanguage: string | undefined,
  structure: Structure,
): Pick<HugoPage, 'kind' | 'path' | 'language' | 'isBundle'> {
  const stem = withoutExtension(file);
  const named = languageInName(file, structure);
  const language = named ?? mountLanguage ?? structure.defaultLanguage;
  const name = named ? withoutExtension(stem) : stem;
  const path = name.replace(/(^|\/)_?index$/i, '');
  if (path === '') return { kind: 'home', path, language };
  if (!/\/_index$/i.test(name)) return { kind: 'page', path, language, isBundle: path !== name };
  const [top = '', term] = path.toLowerCase().split('/');
  if (!structure.taxonomies.some((each) => each.toLowerCase() === top))
    return { kind: 'section', path, language };
  return { kind: term ? 'term' : 'taxonomy', path, language };
}

const toPlainText = async (markdown?: string): Promise<string | undefined> =>
  markdown &&
  (await markupFor('a.md')).title({ path: '', text: `# ${markdown.replace(/\s+/g, ' ')}`, line: 1 });

/** Beside YAML and TOML, Hugo takes JSON and Org's lines as front matter. */
export function splitHugoFrontMatter(path: string, text: string): FrontMatter {
  const json = findJsonHead(path, text);
  const written = json ?? ORG_HEAD.exec(text)?.[0];
  if (!written) return splitFrontMatter(path, text);

  const head = { path, text: written, line: 1 };
  const orgEntries = Array.from(written.matchAll(/^#\+(\w+)(\[\])?:[ \t]*(.*)/gm));
  const params = json
    ? parseTable('yaml', head, 'the front matter')
    : tableOf(
        orgEntries.map(([, key = '', isList, value = '']) => [key, isList ? value.split(/\s+/) : value]),
      );
  const body = { path, text: text.slice(written.length), line: lineCounter(text)(written.length) };
  return { params, values: lowerCaseKeys(params), head, body, diagnostics: [] };
}

/** The JSON object with which a text begins, if it begins with one. */
function findJsonHead(path: string, text: string): string | undefined {
  if (!/^\s*\{\s*"/.test(text)) return undefined;
  let depth = 0;
  for (const { 0: part, index } of text.matchAll(JSON_PART)) {
    if (part === '{') depth++;
    if (part === '}' && --depth === 0) return text.slice(0, index + 1);
  }
  throw new Problem('invalid', 'the JSON front matter has no closing brace', { path, line: 1 });
}
