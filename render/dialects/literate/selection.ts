/** Which files of a repository are shown, and as what. */

import ignore from 'ignore';
import { formatByName, formatByShebang, PLAIN_TEXT, type SourceFormat } from '../../markup/code/languages.js';
import { isSettingsFile } from '../../site/settings-file.js';
import { isHidden } from '../../text/urls.js';
import type { FileRule, Selection } from './config.js';

const VENDORED =
  /(^|\/)(node_modules|bower_components|vendor|third[_-]party|Pods|dist|__pycache__)\/|[.-]min\.\w+$|[.-]lock\.(json|yaml)$|(^|\/)npm-shrinkwrap\.json$/i;
const MINIFIED_LINE_LENGTH = 500;

const matchers = new WeakMap<object, ReturnType<typeof ignore>>();

/** Patterns are written as in `.gitignore`. */
function matches(owner: object, patterns: string[], path: string): boolean {
  const matcher = matchers.get(owner) ?? ignore({ allowRelativePaths: true }).add(patterns);
  matchers.set(owner, matcher);
  return matcher.ignores(path);
}

export const ruleFor = (rules: FileRule[], path: string): string | undefined =>
  rules.find((rule) => matches(rule, [rule[0]], path))?.[1];

export const isCandidate = (path: string, { exclude }: Selection): boolean =>
  !isHidden(path) && !VENDORED.test(path) && !isSettingsFile(path) && !matches(exclude, exclude, path);

export const isReadme = (path: string): boolean => /(^|\/)readme(\.md|\.markdown|\.txt)?$/i.test(path);

/** How a file is shown: as Markdown, or as code in some language. Undefined if it is left out. */
export function detectFormat(
  path: string,
  text: string,
  { languages, comments }: Selection,
): SourceFormat | 'markdown' | undefined {
  const named = formatByName(path);
  if (!named && (isReadme(path) || /\.(md|markdown)$/i.test(path))) return 'markdown';
  const language = ruleFor(languages, path);
  if (language) return { ...named, language };
  return named ?? formatByShebang(text) ?? (ruleFor(comments, path) ? { language: PLAIN_TEXT } : undefined);
}

export const isMinified = (text: string): boolean =>
  text.length > 2 * MINIFIED_LINE_LENGTH && text.length / text.split('\n').length > MINIFIED_LINE_LENGTH;
