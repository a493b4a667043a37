/** Decides, for each line of a file, whether it is prose or code. In any doubt it is code, so that none is lost. */

import { escapeText } from '../../text/escape.js';
import { highlightLines } from '../../text/highlight-lines.js';
import { removeIndent } from './examples.js';
import { getLanguage, type Language, type SourceFormat } from './languages.js';
import type { Region } from './regions.js';
import { findRegions } from './regions.js';

export interface CodeLine {
  /** The line as it is in the file. */
  raw: string;
  html: string;
  /** Set for prose alone: the line without its comment markers. */
  prose?: string;
  /** For a docstring's first line: the line on which the definition that it describes begins. */
  describes?: number;
}

/** Comments for tools, such as linter directives, which stay with the code. */
const PRAGMA =
  /^\s*(?:(?:eslint|stylelint|swiftlint|tslint|rubocop|pylint|flake8|ruff|mypy|pyright|isort|fmt|luacheck|lint|noinspection|deno-lint|oxlint|clang-format|hadolint)(?::|-(?:dis|en)able|-env|-ignore| o(?:n|ff)\b| ignore=| [\w/@-]+:)|(?:prettier|biome)-ignore|j[sc][hl]int |globals? [\w$]+(?:[:,].*|\s*)$|@(?:ts-|flow\b|jsx)|(?:istanbul|[cv]8) ignore|noqa\b|nolint\b|NOLINT|pragma:|type: ?ignore|typed: \w+$|frozen_string_literal:|(?:en)?coding[:=]|shellcheck \w+=|syntax=|go:\w|\+build |-\*-|vim?: |<reference |#? ?sourceMappingURL=|#(?:end)?region\b)/;
const DOCSTRING = /^[rRuU]?("""|''')/;
const MAX_SIGNATURE_LINES = 50;

/** `comment` replaces the language's own comments: a line that it matches is prose, unless it is in a string. */
export function classify(text: string, kind: SourceFormat, comment?: RegExp): CodeLine[] {
  const raw = text.replace(/\n$/, '').split('\n');
  const language = getLanguage(kind.language);
  if (kind.literate) return classifyLiterate(raw, language, kind.literate);

  const regions = findRegions(raw.join('\n'), language);
  const lines: CodeLine[] = raw.map((line) => ({ raw: line, html: '' }));
  if (comment) markMatches(lines, regions, comment);
  else for (const region of regions) markRegion(lines, region, language);
  highlightCode(lines, regions, language);
  if (/^#!(?!\[)/.test(text)) lines[0] = { raw: '', html: '' };
  return lines;
}

/** The highlighter sees neither prose nor here-documents, since the quotes and markers in them can mislead it. */
function highlightCode(lines: CodeLine[], regions: Region[], { grammar }: Language): void {
  const shown = lines.map(({ raw, prose }) => (prose === undefined ? raw : ''));
  for (const { kind, first, last } of regions)
    if (kind === 'here-document') shown.fill('', first + 1, last + 1);
  const html = highlightLines(shown, grammar);
  for (const [at, line] of lines.entries())
    line.html =
      shown[at] === line.raw || line.prose !== undefined
        ? (html[at] ?? '')
        : `<span class="hljs-string">${escapeText(line.raw)}</span>`;
}

function markMatches(lines: CodeLine[], regions: Region[], comment: RegExp): void {
  const inString = new Uint8Array(lines.length);
  for (const { kind, first, last, startColumn } of regions) {
    if (kind !== 'comment') inString.fill(1, startColumn === 0 && last > first ? first : first + 1, last + 1);
  }
  for (const [index, line] of lines.entries()) {
    const prose = inString[index] ? undefined : stripMatch(comment, line.raw);
    if (prose !== undefined && !PRAGMA.test(prose)) line.prose = prose;
  }
}

function markRegion(lines: CodeLine[], region: Region, language: Language): void {
  const covered = lines.slice(region.first, region.last + 1);
  const before = covered[0]?.raw.slice(0, region.startColumn) ?? '';
  const isAlone = !/\S/.test(before) && !/\S/.test(covered.at(-1)?.raw.slice(region.endColumn) ?? '');
  if (!isAlone) return;
  const text = covered
    .map(({ raw }) => raw)
    .join('\n')
    .trim();
  const prose =
    region.kind === 'comment'
      ? stripCommentMarkers(text, language)
      : stripDocstringQuotes(lines, region, text, language);
  if (!prose || PRAGMA.test(prose.find((line) => line.trim()) ?? '')) return;
  for (const [index, line] of covered.entries()) line.prose = prose[index] ?? '';
}

function stripCommentMarkers(text: string, { blocks, line: marker, traits }: Language): string[] | undefined {
  if (traits.includes('pod') && text.startsWith('='))
    return text.split('\n').map((line) => (line === '=cut' ? '' : ` ${line.replace(/^ (?=\S)/, '  ')}`));
  const [open, close] = blocks.find(([open]) => text.startsWith(open) && !text.startsWith('####')) ?? [];
  if (open && close && text.length >= open.length + close.length && text.endsWith(close)) {
    const [first = '', ...rest] = text.slice(open.length, -close.length).split('\n');
    const hasGutter = rest.every((line) => /^\s*(\*|$)/.test(line)) && open.endsWith('*');
    const others = hasGutter ? rest.map((line) => line.replace(/^\s*\*/, '')) : dedent(rest);
    return [` ${first.replace(/^[*!|]+/, '').trim()}`, ...others].map((line) =>
      /^[\s*]*$/.test(line) ? '' : line,
    );
  }
  const prose = marker && stripMatch(marker, text);
  return prose === undefined ? undefined : [prose];
}

function stripDocstringQuotes(
  lines: CodeLine[],
  { first, startColumn }: Region,
  text: string,
  { traits }: Language,
): string[] | undefined {
  const [opening, quotes = ''] = (traits.includes('docstrings') && DOCSTRING.exec(text)) || [];
  if (!opening || text.length < opening.length + 3 || !text.endsWith(quotes)) return undefined;
  let previous = first - 1;
  while (previous >= 0 && /^\s*(#|$)/.test(lines[previous]?.raw ?? '')) previous--;
  if (previous >= 0) {
    const start = definitionEndingAt(lines, previous);
    if (start === undefined) return undefined;
    (lines[first] as CodeLine).describes = start;
  }
  const [summary = '', ...rest] = text.slice(opening.length, -3).split('\n');
  // After `::`, the indentation that all the other lines share marks an example.
  const opensExample = summary.trimEnd().endsWith('::');
  return [
    ` ${summary.trim()}`,
    ...(opensExample
      ? rest.map((line) => ` ${line.slice(Math.min(startColumn, line.search(/\S|$/)))}`)
      : dedent(rest)),
  ];
}

function definitionEndingAt(lines: CodeLine[], end: number): number | undefined {
  const raw = (at: number): string => lines[at]?.raw ?? '';
  if (!/:\s*(#.*)?$/.test(raw(end))) return undefined;
  for (let at = end; at >= 0 && at > end - MAX_SIGNATURE_LINES; at--) {
    const keyword =
      /^\s*(?:async\s+)?(def|class|if|elif|else|for|while|with|try|except|finally|match|case)\b/.exec(
        raw(at),
      )?.[1];
    if (!keyword) continue;
    while (/^\s*@/.test(raw(at - 1))) at--;
    return keyword === 'def' || keyword === 'class' ? at : undefined;
  }
  return undefined;
}

function classifyLiterate(
  raw: string[],
  language: Language,
  style: NonNullable<SourceFormat['literate']>,
): CodeLine[] {
  const code = style === 'bird' ? birdTracks(raw) : indentedBlocks(raw);
  const html = highlightLines(
    code.map((line) => line ?? ''),
    language.grammar,
  );
  return raw.map((line, index) => {
    const isCode = code[index] !== undefined;
    return {
      raw: line,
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
    else code = code !== undefined && line.trim() === '' ? '' : stripMatch(/^> ?/, line);
    return code;
  });
}

/** As in Markdown, an indented line is code unless it continues a paragraph or is in a fence. */
function indentedBlocks(lines: string[]): (string | undefined)[] {
  let state: 'gap' | 'prose' | 'fence' | 'code' = 'gap';
  return lines.map((line) => {
    const code = stripMatch(/^( {4}|\t)/, line);
    if (/^(```|~~~)/.test(line)) state = state === 'fence' ? 'gap' : 'fence';
    else if (state === 'fence') return undefined;
    else if (line.trim() === '') state = state === 'code' ? 'code' : 'gap';
    else if (code !== undefined && state !== 'prose') state = 'code';
    else state = /^(#|===|---)/.test(line) ? 'gap' : 'prose';
    return state === 'code' ? (code ?? '') : undefined;
  });
}

/** The line without the pattern's match. Undefined if the pattern does not match. */
function stripMatch(pattern: RegExp, line: string): string | undefined {
  const match = pattern.exec(line);
  return match ? line.slice(0, match.index) + line.slice(match.index + match[0].length) : undefined;
}

/** Leaves one space of the indentation that the lines share, as a line comment has after its marker. */
function dedent(lines: string[]): string[] {
  return removeIndent(lines).map((line) => line && ` ${line}`);
}
