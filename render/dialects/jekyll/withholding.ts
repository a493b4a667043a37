/** Whether a file's front matter keeps it back, and when lazypress cannot tell. */

import { posix } from 'node:path';
import type { Limits } from '../../../common/limits.js';
import type { Page } from '../../site/page.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { isTruthy, toText } from '../../templates/liquid/values.js';
import type { Table } from '../../text/data/data.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';
import type { Structure } from './config.js';
import type { Place } from './selection.js';
import { readStatedDate, valueAt } from './values.js';

export interface Candidate {
  place: Place;
  /** The whole file. It is empty if the file is not text, or is too large to read. */
  text: string;
  size: number;
  limits: Limits;
  /** The front matter over its defaults. */
  params: Table;
  /** The file's own front matter, unless that cannot be read. */
  own?: Table;
}

/** What looks like front matter, even if it is not closed or is not on the first line. */
const APPARENT_HEAD = /^\s*---[ \t]*\n(?:(?!---).*\n?){0,200}/;
const REFUSAL = /^[ \t]*["']?published["']?[ \t]*:[ \t]*(false|no|off)\b/im;
/** The keys by which plugins know the pages to encrypt. */
const PASSWORD_KEYS = ['password', 'encrypt', 'encrypted', 'protected'];

export function judgePage(candidate: Candidate, structure: Structure): Pick<Page, 'isWithheld' | 'doubt'> {
  const { params } = candidate;
  // An empty `published:` keeps a page back too.
  const isRefused = 'published' in params && !isTruthy(valueAt(params, 'published'));
  if (isRefused && !structure.showsUnpublished) return { isWithheld: true };
  const doubt = findDoubt(candidate, structure);
  return doubt ? { doubt } : {};
}

/** The date in front matter that cannot be read. Ruby may be able to read it, so the document waits for that date too. */
export function findUnreadDate(head: SourceText | undefined, { timeZone }: Structure): number | undefined {
  const typed = /^date:[ \t]*["']?([^"'#\n]+)/m.exec(head?.text ?? '')?.[1];
  return typed ? parseTime(typed.trim(), timeZone)?.ms : undefined;
}

function findDoubt(
  { place, text, size, limits, params, own }: Candidate,
  structure: Structure,
): Page['doubt'] {
  const head = APPARENT_HEAD.exec(text)?.[0] ?? '';
  const about = (pattern: RegExp, message: string): Page['doubt'] => ({
    message,
    location: { line: lineCounter(text)(Math.max(0, head.search(pattern))) },
  });

  if (
    size > limits.pageBytes &&
    structure.markdownExtensions.includes(posix.extname(place.path).toLowerCase())
  )
    return { message: 'the file is too large for its front matter to be read' };
  const refusal = REFUSAL.exec(head)?.[0];
  // In front matter that was read, an indented `published` belongs to another key.
  const isNested = Object.keys(own ?? {}).length > 0 && /^[ \t]/.test(refusal ?? '');
  const wasRead = 'published' in (own ?? {}) || isNested;
  if (refusal && !wasRead && !structure.showsUnpublished)
    return about(REFUSAL, '"published: false" is in front matter that cannot be read');
  if (!own && structure.isFrontMatterStrict && text.startsWith('---'))
    return about(/^/, 'the front matter cannot be read, and strict_front_matter is set');

  const passwordKey =
    structure.hasOtherPlugins && PASSWORD_KEYS.find((key) => isTruthy(valueAt(params, key)));
  if (passwordKey)
    return about(new RegExp(`^${passwordKey}`, 'm'), 'a plugin may be meant to encrypt the page');

  const date = place.collection && !structure.showsFuture && toText(valueAt(params, 'date'));
  if (date && !readStatedDate(params, structure.timeZone))
    return about(/^date/m, `"${date}" is not a date that lazypress can read, and may be in the future`);
  return undefined;
}
