import type { SourceLocation } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import { isText, type Piece, splitExpansions } from '../../sandbox/shell/expansions.js';
import type { SubtextLine } from './includes.js';

export interface MacroCall {
  name: string;
  words: Piece[][];
  location: SourceLocation;
}

/** A document as a flat list, in which each `open` has its `close`. */
export type Step =
  | { kind: 'blank' }
  | { kind: 'shell'; code: string; location: SourceLocation }
  | { kind: 'text'; pieces: Piece[] }
  | { kind: 'open' }
  | ({ kind: 'call' | 'close' } & MacroCall);

const CALL = /^(\.\.?)[ \t]*([A-Za-z_][\w-]*)(?:[ \t](.*))?$/s;
const TERMINATOR = /(?:^|[ \t])<<[ \t]*(\S+)$/;

export function parse(lines: SubtextLine[]): Step[] {
  const steps: Step[] = [];
  const open: (MacroCall & { terminator: string })[] = [];

  for (let at = 0; at < lines.length; at++) {
    const { text, location } = lines[at] as SubtextLine;
    const trimmed = text.trimEnd();
    const [, dots, name = '', rest = ''] = CALL.exec(trimmed) ?? [];
    const last = steps.at(-1);

    if (trimmed === open.at(-1)?.terminator) {
      steps.push({ kind: 'close', ...(open.pop() as MacroCall) });
    } else if (trimmed === '..') {
      throw new Problem(
        'invalid',
        open.length > 0
          ? `the open block ends with ${open.at(-1)?.terminator}, not with ..`
          : 'there is no block for .. to close',
        location,
      );
    } else if (dots === '..') {
      const ending = TERMINATOR.exec(rest);
      open.push({
        name,
        words: splitWords(rest.slice(0, ending?.index), location),
        location,
        terminator: ending?.[1] ?? '..',
      });
      steps.push({ kind: 'open' });
    } else if (dots) {
      steps.push({ kind: 'call', name, words: splitWords(rest, location), location });
    } else if (text.startsWith('#')) {
      if (last?.kind === 'shell') last.code += `\n${text.slice(1)}`;
      else steps.push({ kind: 'shell', code: text.slice(1), location });
    } else if (trimmed === '') {
      steps.push({ kind: 'blank' });
    } else if (trimmed !== '.') {
      // A substitution may run over several lines of text.
      const run = [text];
      const follows = (next?: SubtextLine): boolean =>
        next?.location.path === location.path &&
        next.location.line === location.line + run.length &&
        isProse(next.text, open.at(-1)?.terminator);
      while (follows(lines[at + 1])) run.push((lines[++at] as SubtextLine).text);
      const joined = run.map((each) => `${each.replace(/^\\(?=[%#.])/, '')}\n`).join('');
      steps.push({ kind: 'text', pieces: splitExpansions({ ...location, text: joined }, 'doubled') });
    }
  }

  const unclosed = open.at(-1);
  if (unclosed)
    throw new Problem(
      'invalid',
      `the block ..${unclosed.name} is never closed with ${unclosed.terminator}`,
      unclosed.location,
    );
  return steps;
}

const isProse = (text: string, terminator: string | undefined): boolean =>
  /\S/.test(text) && !/^[.#]/.test(text) && text.trimEnd() !== terminator;

/** Words are text, split at white space: quotes and brackets mean nothing in them. */
function splitWords(text: string, location: Required<SourceLocation>): Piece[][] {
  const words: Piece[][] = [[]];
  for (const piece of splitExpansions({ ...location, text }, 'doubled')) {
    for (const [index, part] of (isText(piece) ? piece.split(/[ \t]+/) : [piece]).entries()) {
      if (index > 0) words.push([]);
      if (part !== '') words.at(-1)?.push(part);
    }
  }
  return words.filter((word) => word.length > 0);
}
