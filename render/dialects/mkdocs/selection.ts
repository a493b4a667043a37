/** Which files of `docs_dir` MkDocs takes. */

import { posix } from 'node:path';
import ignore from 'ignore';
import { getOrAdd } from '../../../common/once.js';
import { foreignRegExp, matchesGlob } from '../../text/patterns.js';
import { isHidden } from '../../text/urls.js';
import type { MkDocsConfig } from './config.js';

type Structure = MkDocsConfig['structure'];

interface IgnoreRule {
  isException: boolean;
  matcher: ReturnType<typeof ignore>;
}

const rulesByLines = new WeakMap<string[], IgnoreRule[]>();

export function selects(source: string, { root, exclusions, filters }: Structure): boolean {
  if (!source.startsWith(root)) return false;
  const path = source.slice(root.length);
  if (posix.basename(path) === filters.metaFile) return true;
  return (
    !isHidden(path) &&
    !exclusions.some((lines) => isIgnored(lines, path)) &&
    !filters.globs.some((glob) => matchesShellGlob(glob, path)) &&
    !filters.patterns.some((pattern) => foreignRegExp(pattern).exec(path)?.index === 0)
  );
}

export const matchesShellGlob = (glob: string, path: string): boolean =>
  matchesGlob(glob, path, { crossesSlashes: true });

/** The last line that matches decides. Unlike git, MkDocs lets an exception reach into a folder that is left out. */
export function isIgnored(lines: string[], path: string): boolean {
  const rules = getOrAdd(rulesByLines, lines, () => lines.map(toRule));
  return rules.findLast(({ matcher }) => matcher.ignores(path))?.isException === false;
}

function toRule(line: string): IgnoreRule {
  const pattern = line
    .trim()
    .normalize('NFC')
    .replace(/\s+# .*/, '');
  const matcher = ignore({ allowRelativePaths: true, ignorecase: false }).add(pattern.replace(/^!/, ''));
  return { isException: pattern.startsWith('!'), matcher };
}
