/** What one file of a site is, before the sections above it have had their say. */

import { posix } from 'node:path';
import { Problem } from '../../../common/problem.js';
import { markupFor } from '../../markup/registry.js';
import {
  describeCommon,
  findFileNames,
  findTitle,
  isBackupOfPage,
  isMarkdown,
  readSourcePage,
} from '../../site/metadata.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { asText, lowerCaseKeys, tableOf } from '../../text/data/data.js';
import type { FrontMatter } from '../../text/data/front-matter.js';
import { splitFrontMatter } from '../../text/data/front-matter.js';
import { parseTable } from '../../text/data/parse.js';
import { lineCounter } from '../../text/lines.js';
import { capitalise } from '../../text/slugify.js';
import { withoutExtension } from '../../text/urls.js';
import type { HugoFile, HugoPage, Structure } from './model.js';
import type { Mounted } from './mounts.js';
import { findMount } from './mounts.js';

const HTML = /\.html?$/i;
/** The other formats that Hugo makes pages of, mostly with programs of their own, and its templates that add pages. */
export const UNREADABLE = /\.(adoc|asciidoc|ad|org|pandoc|pdc|rst)$|(^|\/)_content(\.\w+)?\.gotmpl$/i;
/** A JSON object at the start of a file, up to a closing brace at the margin or at the end of its first line. */
const JSON_HEAD = /^\s*\{\s*"(?:.*\}|[\s\S]*?\n\})[ \t]*(?:\n|$)/;
/** Org's front matter, such as `#+TITLE: Tea`. */
const ORG_HEAD = /^(?:#\+.*(?:\n|$))+/;

export const titleFromName = (name: string): string => capitalise(name.replace(/[-_]/g, ' '));

export async function describe(file: SourceFile, structure: Structure): Promise<Described<HugoPage>> {
  const { path: source } = file;
  const { mount, path } = findMount(source, structure) as Mounted;
  if (mount.isStatic) return { files: [{ source, output: path }] };
  const isReadable = isMarkdown(path) || (HTML.test(path) && !structure.zola);
  const isPage = isReadable || (UNREADABLE.test(path) && !structure.zola);
  if (!isPage) {
    const asset: HugoFile = { source, output: path, path, language: mount.language };
    return isBackupOfPage(path) ? {} : { files: [asset] };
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
    title: (await findTitle(page)) ?? named,
    // Hugo reads a summary as Markdown.
    description: asText(page.values.description) ?? (await toPlainText(common.description)),
    isFaulty: Boolean(page.error) || (page.diagnostics.length > 0 && /cascade/i.test(page.head.text)),
    linkedPaths: hasFiles ? findFileNames(page) : undefined,
  };
  return { pages: [described] };
}

function findPlace(
  file: string,
  mountLanguage: string | undefined,
  { languages, defaultLanguage, taxonomies }: Structure,
): Pick<HugoPage, 'kind' | 'path' | 'language' | 'isBundle'> {
  const stem = withoutExtension(file);
  const suffix = posix.extname(stem).slice(1).toLowerCase();
  const hasLanguage = Object.hasOwn(languages, suffix);
  const language = hasLanguage ? suffix : (mountLanguage ?? defaultLanguage);
  const name = hasLanguage ? withoutExtension(stem) : stem;
  const path = name.replace(/(^|\/)_?index$/, '');
  if (path === '') return { kind: 'home', path, language };
  if (!name.endsWith('/_index')) return { kind: 'page', path, language, isBundle: path !== name };
  const [top = '', term] = path.toLowerCase().split('/');
  if (!taxonomies.some((each) => each.toLowerCase() === top)) return { kind: 'section', path, language };
  return { kind: term ? 'term' : 'taxonomy', path, language };
}

const toPlainText = async (markdown?: string): Promise<string | undefined> =>
  markdown &&
  (await markupFor('a.md')).title({ path: '', text: `# ${markdown.replace(/\s+/g, ' ')}`, line: 1 });

/** Beside YAML and TOML, Hugo takes JSON and Org's lines as front matter. */
export function splitHugoFrontMatter(path: string, text: string): FrontMatter {
  const json = JSON_HEAD.exec(text)?.[0];
  const written = json ?? ORG_HEAD.exec(text)?.[0];
  if (!written && /^\s*\{\s*"/.test(text))
    throw new Problem('invalid', 'the JSON front matter has no closing brace on a line of its own', {
      path,
      line: 1,
    });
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
