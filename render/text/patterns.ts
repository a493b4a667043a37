/** Compiles the globs and regular expressions that other tools' configurations hold. Paths are in NFC, so patterns are too. */

import { LRUCache } from 'lru-cache';
import { Problem } from '../../common/problem.js';
import { escapeRegExp } from './escape.js';

/** `**` with or without a slash, `*`, `?`, a class such as `[!a-z]`, an escape, or any one character. */
const GLOB_PART = /\*\*\/?|\[[!^]?[^\]]+\]|\\.|./gs;

const FOREIGN_PARTS = new Map(
  Object.entries({
    '\\A': '^',
    '\\z': '$',
    '\\Z': '$',
    '(?P<': '(?<',
    '[:alnum:]': 'A-Za-z0-9',
    '[:alpha:]': 'A-Za-z',
    '[:digit:]': '0-9',
    '[:lower:]': 'a-z',
    '[:space:]': '\\s',
    '[:upper:]': 'A-Z',
    '[:word:]': '\\w',
  }),
);

const compiled = new LRUCache<string, RegExp>({ max: 1000 });

function remember(key: string, compile: () => RegExp): RegExp {
  const pattern = compiled.get(key) ?? compile();
  compiled.set(key, pattern);
  return pattern;
}

export interface GlobOptions {
  /** True if `*` matches slashes too, as it does in Python's `fnmatch`. */
  crossesSlashes?: boolean;
  ignoresCase?: boolean;
}

/** Whether a glob matches the whole of a path. `{a,b}` is either. */
export function matchesGlob(glob: string, path: string, options: GlobOptions = {}): boolean {
  const { crossesSlashes = false, ignoresCase = false } = options;
  const compile = (): RegExp =>
    new RegExp(`^${translateGlob(glob.normalize('NFC'), crossesSlashes)}$`, ignoresCase ? 'is' : 's');
  try {
    return remember(`${crossesSlashes} ${ignoresCase} ${glob}`, compile).test(path);
  } catch {
    throw new Problem('invalid', `the pattern ${glob} is not a valid glob`);
  }
}

function translateGlob(glob: string, crossesSlashes: boolean): string {
  const anyCharacter = crossesSlashes ? '.' : '[^/]';
  let depth = 0;
  const source = glob.replace(GLOB_PART, (part) => {
    if (part.startsWith('**')) return part === '**' ? '.*' : '(?:.*/)?';
    if (part === '*') return `${anyCharacter}*`;
    if (part === '?') return anyCharacter;
    if (part.length > 2) return part.replace(/^\[!/, '[^');
    if (part === '{') depth++;
    if (depth > 0 && part === '}') depth--;
    else if (depth === 0 || !'{,'.includes(part)) return escapeRegExp(part.at(-1) as string);
    return { '{': '(?:', ',': '|' }[part] ?? ')';
  });
  return source + ')'.repeat(depth);
}

/** A regular expression of Go or Python. It throws if JavaScript would read it differently. */
export const foreignRegExp = (source: string): RegExp =>
  remember(source, () => {
    const [, flags = '', rest = ''] = /^(?:\(\?([is]+)\))?(.*)/s.exec(source.normalize('NFC')) ?? [];
    const translated = rest.replace(/\\.|\(\?P<|\[:\w+:\]/g, (part) => FOREIGN_PARTS.get(part) ?? part);
    if (/\[:\w+:\]|\\[pPQ]/.test(translated))
      throw new SyntaxError('it has a class that lazypress does not know');
    return new RegExp(translated, flags);
  });
