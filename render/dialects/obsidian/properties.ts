/** A note's properties, whose texts may hold links and comments. */

import { type Data, entriesOf, isTable, type Table, tableOf, textOf } from '../../text/data/data.js';
import { withoutComments } from './comments.js';

/** `[[target|label]]`, or `[label](address)`. */
const LINK = /!?\[\[([^[\]|\n]+)(?:\|([^[\]\n]*))?\]\]|!?\[([^[\]\n]*)\]\((?:[^()\n]|\([^()\n]*\))*\)/g;

/** The properties as a byline, a listing or a feed shows them: with no comments, and each link as its words. */
export const asPlainProperties = (values: Table): Table =>
  tableOf(entriesOf(values).map(([key, value]) => [key, asPlain(value)]));

function asPlain(value: Data): Data {
  // Without its quotes, `[[Jane Doe]]` is a list within a list.
  if (Array.isArray(value)) return value.flatMap(asPlain);
  if (isTable(value)) return asPlainProperties(value);
  if (typeof value !== 'string') return value;
  return withoutComments(value).replace(
    LINK,
    (_link, target, label, words) => words ?? (label || target.replace(/#.*/, '').replace(/.*\//, '')),
  );
}

/** Every text within a value, at any depth. */
export function listTexts(value: Data): string[] {
  if (Array.isArray(value)) return value.flatMap(listTexts);
  return isTable(value) ? entriesOf(value).flatMap(([, each]) => listTexts(each)) : [textOf(value)];
}
