import { posix } from 'node:path';
import { parse } from 'yaml';
import { readAsset } from '../../../common/assets.js';
import { once } from '../../../common/once.js';
import { findGrammar } from '../../text/highlight.js';

export interface Language {
  name: string;
  grammar: string;
  /** Matches the marker at the start of a line comment. */
  line?: RegExp;
  blocks: [open: string, close: string][];
  /** The names of its kinds of string, from `literals.ts`. */
  literals: string[];
  traits: string[];
}

/** A source file's language. `literate` is set if the file is prose, and it is the code that is marked. */
export interface SourceFormat {
  language: string;
  literate?: 'indented' | 'bird';
}

interface Row {
  files: string;
  programs?: string;
  grammar?: string;
  line?: string;
  blocks?: Language['blocks'];
  literals?: string;
  traits?: string;
}

const splitWords = (text = ''): string[] => text.split(' ').filter(Boolean);

/** Parsing the table is slow, and most sites never need it. */
const table = once(() => {
  const rows = new Map<string, Row>(
    Object.entries(parse(readAsset(import.meta.url, 'languages.yaml'), { schema: 'failsafe', merge: true })),
  );
  const indexBy = (column: 'files' | 'programs'): Map<string, string> =>
    new Map([...rows].flatMap(([name, row]) => splitWords(row[column]).map((key) => [key, name])));
  return { rows, byFile: indexBy('files'), byProgram: indexBy('programs') };
});

export const listLanguages = (): string[] => [...table().rows.keys()];
/** For a file that is known only by a comment pattern. */
export const PLAIN_TEXT = 'plaintext';

/** The language that goes by this name, or by it as an extension or an alias. */
export function findLanguageName(raw: string): string | undefined {
  const name = raw.toLowerCase().replace('coffee-script', 'coffee');
  return table().rows.has(name) ? name : (table().byFile.get(`.${name}`) ?? findGrammar(name));
}

export function getLanguage(name: string): Language {
  const {
    grammar = name,
    line,
    blocks = [],
    literals = 'double-line single-line',
    traits,
  } = table().rows.get(name) ?? {};
  return {
    name,
    grammar,
    line: line ? new RegExp(`^(?:${line})`) : undefined,
    blocks,
    literals: splitWords(literals),
    traits: splitWords(traits),
  };
}

export function formatByName(path: string): SourceFormat | undefined {
  const name = posix.basename(path).toLowerCase();
  if (name.endsWith('.litcoffee')) return { language: 'coffeescript', literate: 'indented' };
  if (name.endsWith('.lhs')) return { language: 'haskell', literate: 'bird' };
  // README.pl.md is in Polish, and not in Perl.
  const inner = /^(?!readme\.).+(\.\w+)\.md$/.exec(name)?.[1];
  const language = table().byFile.get(inner ?? name) ?? table().byFile.get(posix.extname(name));
  return language ? { language, literate: inner ? 'indented' : undefined } : undefined;
}

export function formatByShebang(text: string): SourceFormat | undefined {
  const program = /^#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:-\S+[ \t]+)*)?([a-z-]+)/i.exec(text.slice(0, 256))?.[1];
  const language = table().byProgram.get(program?.toLowerCase() ?? '');
  return language ? { language } : undefined;
}
