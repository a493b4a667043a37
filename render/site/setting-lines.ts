import type { SourceLocation } from '../../common/problem.js';
import { escapeRegExp } from '../text/escape.js';
import type { SourceText } from '../text/source-text.js';

/**
 * Where a settings file names something: as a whole word, outside comments, and from the top-level key `section`
 * on, if the file has it.
 */
export function locateSetting(
  { path, text, line }: SourceText,
  name: string,
  section?: string,
): SourceLocation {
  const lines = text.split('\n').map((each) => each.replace(/(^|\s)#.*/, ''));
  const start = section ? lines.findIndex((each) => each.startsWith(`${section}:`)) : 0;
  const word = new RegExp(`(?<![\\w./-])${escapeRegExp(name)}(?![\\w./-])`);
  const found = lines.findIndex((each, at) => at >= start && word.test(each));
  return { path, line: line + Math.max(found, start, 0) };
}
