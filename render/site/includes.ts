import { posix } from 'node:path';
import { enforceLimit, limitError } from '../../common/limits.js';
import type { SourceLocation } from '../../common/problem.js';
import { warning } from '../../common/problem.js';
import type { RenderContext } from '../contract/rule.js';
import { lineCounter } from '../text/lines.js';
import type { SourceText } from '../text/source-text.js';
import { readText } from '../text/source-text.js';

/** Replaces each match of `pattern` with the text that `include` gives for it. */
export async function replaceAsync(
  text: string,
  pattern: RegExp,
  include: (match: RegExpExecArray) => Promise<string>,
): Promise<string> {
  let result = '';
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    result += text.slice(done, match.index) + (await include(match));
    done = match.index + match[0].length;
  }
  return result + text.slice(done);
}

/** Reads a file for an include that `chain` has led to. A missing file is a warning, and a loop is an error. */
export async function readIncluded(
  context: RenderContext,
  candidates: string[],
  chain: string[],
  location: SourceLocation,
): Promise<SourceText | undefined> {
  enforceLimit(context.limits, 'includeDepth', chain.length, location);
  // Includes that double at each level can take for ever within that depth.
  if (context.isOverdue()) throw limitError(context.limits, 'renderMs', location);
  for (const path of candidates.map((each) => posix.normalize(each).normalize('NFC'))) {
    const text = path.startsWith('../') ? undefined : await readText(context, path);
    if (text !== undefined) return { path, text, line: 1 };
  }
  context.report(warning(`the included file ${candidates[0]} is not in the site`, location));
  return undefined;
}

export const locateOffset = ({ path, text, line }: SourceText, offset: number): SourceLocation => ({
  path,
  line: lineCounter(text, line)(offset),
});

/**
 * The lines `from` to `to`, counted from 1, of which either may be missing. If `from` is a name, it is the part between
 * the two `marks` that have that name as their second group, or undefined if there is none.
 */
export function selectPart(text: string, marks: RegExp, from?: string, to?: string): string | undefined {
  if (from && /\D/.test(from)) {
    const [start, end] = [...text.matchAll(marks)].filter((mark) => mark[2] === from);
    return start && text.slice(start.index, end?.index);
  }
  const lines = text.split('\n');
  return lines.slice(from ? Number(from) - 1 : 0, to ? Number(to) : undefined).join('\n');
}
