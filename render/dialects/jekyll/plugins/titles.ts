/** jekyll-titles-from-headings: the heading that opens a text is its page's title. */

import { markupFor } from '../../../markup/registry.js';
import { isNil } from '../../../templates/liquid/values.js';
import { readKey, type Table } from '../../../text/data/data.js';
import { lineCounter } from '../../../text/lines.js';
import type { SourceText } from '../../../text/source-text.js';
import type { Structure } from '../config.js';
import type { Place } from '../selection.js';
import { valueAt } from '../values.js';

/** `# Title` down to the third level, or an underlined line, at the very start of a text. */
const OPENING_HEADING = /^\s*(?:#{1,3}[ \t]+(.+?)(?:[ \t]+#+)?|(.+)\n[-=]+[ \t]*)(?=\n|$)/;

/** A page keeps the title that it states. A collection's document does not, since each has one from its name. */
export async function findHeadingTitle(
  body: SourceText,
  params: Table,
  { collection }: Place,
  { plugins, pluginOptions, collections }: Structure,
): Promise<{ title: string; isStripped: boolean } | undefined> {
  const wantsTitle = collection
    ? pluginOptions.titlesCollections && valueAt(readKey(collections, collection), 'output')
    : isNil(valueAt(params, 'title'));
  if (!plugins.includes('titles-from-headings') || !wantsTitle) return undefined;
  const [, marked, underlined] = OPENING_HEADING.exec(body.text) ?? [];
  const heading = marked ?? underlined;
  const title = heading && (await markupFor('a.md')).title({ ...body, text: `# ${heading}` });
  const isStripped =
    'strip_title' in params ? valueAt(params, 'strip_title') === true : pluginOptions.stripsTitles;
  return title ? { title, isStripped } : undefined;
}

export function withoutHeading({ path, text, line }: SourceText): SourceText {
  const rest = text.replace(OPENING_HEADING, '').trimStart();
  return { path, text: rest, line: lineCounter(text, line)(text.length - rest.length) };
}
