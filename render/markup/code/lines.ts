/** Decides, for each line of a file, whether it is prose or code. In any doubt it is code, so that none is lost. */
import { type Kind, type Language, languageNamed } from './languages.js';
import { type Region, scan } from './scan.js';

export interface Line {
  /** As it stands in the file. */
  typed: string;
  html: string;
  /** Set for prose alone: the line without its comment markers. */
  prose?: string;
  /** For a docstring's first line: the line on which the definition that it describes begins. */
  describes?: number;
}

/** Comments that speak to a tool. */
const PRAGMA =
  /^\s*(?:(?:eslint|stylelint|swiftlint|tslint|rubocop|pylint|flake8|ruff|mypy|pyright|isort|fmt|luacheck|lint|noinspection|deno-lint|oxlint|clang-format|hadolint)(?::|-(?:dis|en)able|-env|-ignore| o(?:n|ff)\b| ignore=| [\w/@-]+:)|(?:prettier|biome)-ignore|j[sc][hl]int |globals? [\w$]+(?:[:,].*|\s*)$|@(?:ts-|flow\b|jsx)|(?:istanbul|[cv]8) ignore|noqa\b|nolint\b|NOLINT|pragma:|type: ?ignore|typed: \w+$|frozen_string_literal:|(?:en)?coding[:=]|shellcheck \w+=|syntax=|go:\w|\+build |-\*-|vim?: |<reference |#? ?sourceMappingURL=|#(?:end)?region\b)/;
const DOCSTRING = /^[rRuU]?("""|''')/;
const MAX_SIGNATURE_LINES = 50;

/** `comment` replaces the language's own comments: a line that it matches is prose, unless it is in a string. */
export function classify(text: string, kind: Kind, comment?: RegExp): Line[] {
  const typed = text.replace(/\n$/, '').split('\n');
  const language = languageNamed(kind.language);
  if (kind.literate) return classifyLiterate(typed, language, kind.literate);

  const { html, regions } = scan(typed, language);
  const lines: Line[] = typed.map((line, index) => ({ typed: line, html: html[index] ?? '' }));
  if (comment) markMatches(lines, regions, comment);
  else for (const region of regions) markRegion(lines, region, language);
  if (/^#!(?!\[)/.test(text)) lines[0] = { typed: '', html: '' };
  return lines;
}

function markMatches(lines: Line[], regions: Region[], comment: RegExp): void {
  const inString = new Uint8Array(lines.length);
  for (const { kind, first, last, startColumn } of regions) {
    if (kind === 'string') inString.fill(1, startColumn === 0 && last > first ? first : first + 1, last + 1);
  }
  for (const [index, line] of lines.entries()) {
    const prose = inString[index] ? undefined : after(comment, line.typed);
    if (prose !== undefined && !PRAGMA.test(prose)) line.prose = prose;
  }
}

function markRegion(lines: Line[], region: Region, language: Language): void {
  const covered = lines.slice(region.first, region.last + 1);
  const before = covered[0]?.typed.slice(0, region.startColumn) ?? '';
  const isAlone = !/\S/.test(before) && !/\S/.test(covered.at(-1)?.typed.slice(region.endColumn) ?? '');
  if (!isAlone) return;
  const text = covered
    .map(({ typed }) => typed)
    .join('\n')
    .trim();
  const prose =
    region.kind === 'comment'
      ? proseOfComment(text, language)
      : proseOfDocstring(lines, region, text, language);
  if (!prose || PRAGMA.test(prose.find((line) => line.trim()) ?? '')) return;
  for (const [index, line] of covered.entries()) line.prose = prose[index] ?? '';
}

function proseOfComment(text: string, { blocks, line: marker }: Language): string[] | undefined {
  const [open, close] = blocks.find(([open]) => text.startsWith(open)) ?? [];
  if (open && close && text.length >= open.length + close.length && text.endsWith(close)) {
    const [first = '', ...rest] = text.slice(open.length, -close.length).split('\n');
    const hasGutter = rest.every((line) => /^\s*(\*|$)/.test(line)) && open.endsWith('*');
    const others = hasGutter ? rest.map((line) => line.replace(/^\s*\*/, '')) : dedent(rest);
    return [` ${first.replace(/^[*!|]+/, '').trim()}`, ...others].map((line) =>
      /^[\s*]*$/.test(line) ? '' : line,
    );
  }
  // What is left of a block that never closes is shown as it is.
  if (!marker || (open && text.includes('\n'))) return undefined;
  const lines = text.split('\n').map((line) => after(marker, line.trimStart()));
  return lines.every((line) => line !== undefined) ? lines : undefined;
}

function proseOfDocstring(
  lines: Line[],
  { first }: Region,
  text: string,
  { traits }: Language,
): string[] | undefined {
  const [opening, quotes = ''] = (traits.includes('docstrings') && DOCSTRING.exec(text)) || [];
  if (!opening || text.length < opening.length + 3 || !text.endsWith(quotes)) return undefined;
  let previous = first - 1;
  while (previous >= 0 && /^\s*(#|$)/.test(lines[previous]?.typed ?? '')) previous--;
  if (previous >= 0) {
    const start = definitionEndingAt(lines, previous);
    if (start === undefined) return undefined;
    (lines[first] as Line).describes = start;
  }
  const [summary = '', ...rest] = text.slice(opening.length, -3).split('\n');
  return [` ${summary.trim()}`, ...dedent(rest)];
}

function definitionEndingAt(lines: Line[], end: number): number | undefined {
  const typed = (at: number): string => lines[at]?.typed ?? '';
  if (!/:\s*(#.*)?$/.test(typed(end))) return undefined;
  for (let at = end; at >= 0 && at > end - MAX_SIGNATURE_LINES; at--) {
    const keyword =
      /^\s*(?:async\s+)?(def|class|if|elif|else|for|while|with|try|except|finally|match|case)\b/.exec(
        typed(at),
      )?.[1];
    if (!keyword) continue;
    while (/^\s*@/.test(typed(at - 1))) at--;
    return keyword === 'def' || keyword === 'class' ? at : undefined;
  }
  return undefined;
}

function classifyLiterate(typed: string[], language: Language, style: NonNullable<Kind['literate']>): Line[] {
  const code = style === 'bird' ? birdTracks(typed) : indentedBlocks(typed);
  const { html } = scan(
    code.map((line) => line ?? ''),
    language,
  );
  return typed.map((line, index) => {
    const isCode = code[index] !== undefined;
    return {
      typed: line,
      html: html[index] ?? '',
      prose: isCode ? undefined : ` ${line.replace(/^\\(begin|end)\{code\}\s*$/, '')}`,
    };
  });
}

function birdTracks(lines: string[]): (string | undefined)[] {
  let isInside = false;
  let code: string | undefined;
  return lines.map((line) => {
    const fence = /^\\(begin|end)\{code\}/.exec(line)?.[1];
    if (fence) [isInside, code] = [fence === 'begin', undefined];
    else if (isInside) code = line;
    else code = code !== undefined && line.trim() === '' ? '' : after(/^> ?/, line);
    return code;
  });
}

/** As in Markdown, an indented line is code unless it continues a paragraph or is in a fence. */
function indentedBlocks(lines: string[]): (string | undefined)[] {
  let state: 'gap' | 'prose' | 'fence' | 'code' = 'gap';
  return lines.map((line) => {
    const code = after(/^( {4}|\t)/, line);
    if (/^(```|~~~)/.test(line)) state = state === 'fence' ? 'gap' : 'fence';
    else if (state === 'fence') return undefined;
    else if (line.trim() === '') state = state === 'code' ? 'code' : 'gap';
    else if (code !== undefined && state !== 'prose') state = 'code';
    else state = /^(#|===|---)/.test(line) ? 'gap' : 'prose';
    return state === 'code' ? (code ?? '') : undefined;
  });
}

/** What is left of a line that the pattern matches. */
function after(pattern: RegExp, line: string): string | undefined {
  const match = pattern.exec(line);
  return match ? line.slice(0, match.index) + line.slice(match.index + match[0].length) : undefined;
}

/** Leaves one space of the indentation that the lines share, as a line comment has after its marker. */
function dedent(lines: string[]): string[] {
  const shared = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Number.POSITIVE_INFINITY,
  );
  return lines.map((line) => (line.trim() ? ` ${line.slice(shared)}` : ''));
}
