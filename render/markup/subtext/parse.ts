import { type Place, Problem } from '../../engine/dialect.js';
import { isText, type Piece, splitExpansions } from '../expansions.js';
import type { Line } from './includes.js';

export interface Call {
  name: string;
  words: Piece[][];
  place: Place;
}

/** A document as a flat list, in which each `open` has its `close`. */
export type Step =
  | { kind: 'blank' }
  | { kind: 'shell'; code: string; place: Place }
  | { kind: 'text'; pieces: Piece[] }
  | { kind: 'open' }
  | ({ kind: 'call' | 'close' } & Call);

const CALL = /^(\.\.?)[ \t]*([A-Za-z_][\w-]*)(?:[ \t](.*))?$/s;
const TERMINATOR = /(?:^|[ \t])<<[ \t]*(\S+)$/;

export function parse(lines: Line[]): Step[] {
  const steps: Step[] = [];
  const open: (Call & { terminator: string })[] = [];

  for (let at = 0; at < lines.length; at++) {
    const { text, place } = lines[at] as Line;
    const trimmed = text.trimEnd();
    const [, dots, name = '', rest = ''] = CALL.exec(trimmed) ?? [];
    const last = steps.at(-1);

    if (trimmed === open.at(-1)?.terminator) {
      steps.push({ kind: 'close', ...(open.pop() as Call) });
    } else if (trimmed === '..') {
      throw new Problem(
        'invalid',
        open.length > 0
          ? `the open block ends with ${open.at(-1)?.terminator}, not with ..`
          : 'there is no block for .. to close',
        place,
      );
    } else if (dots === '..') {
      const ending = TERMINATOR.exec(rest);
      open.push({
        name,
        words: wordsOf(rest.slice(0, ending?.index), place),
        place,
        terminator: ending?.[1] ?? '..',
      });
      steps.push({ kind: 'open' });
    } else if (dots) {
      steps.push({ kind: 'call', name, words: wordsOf(rest, place), place });
    } else if (text.startsWith('#')) {
      if (last?.kind === 'shell') last.code += `\n${text.slice(1)}`;
      else steps.push({ kind: 'shell', code: text.slice(1), place });
    } else if (trimmed === '') {
      steps.push({ kind: 'blank' });
    } else if (trimmed !== '.') {
      // A substitution may run over several lines of text.
      const run = [text];
      const follows = (next?: Line): boolean =>
        next?.place.path === place.path &&
        next.place.line === place.line + run.length &&
        isProse(next.text, open.at(-1)?.terminator);
      while (follows(lines[at + 1])) run.push((lines[++at] as Line).text);
      const joined = run.map((each) => `${each.replace(/^\\(?=[%#.])/, '')}\n`).join('');
      steps.push({ kind: 'text', pieces: splitExpansions({ ...place, text: joined }, 'doubled') });
    }
  }

  const unclosed = open.at(-1);
  if (unclosed)
    throw new Problem(
      'invalid',
      `the block ..${unclosed.name} is never closed with ${unclosed.terminator}`,
      unclosed.place,
    );
  return steps;
}

const isProse = (text: string, terminator: string | undefined): boolean =>
  /\S/.test(text) && !/^[.#]/.test(text) && text.trimEnd() !== terminator;

/** Words are text, split at white space: quotes and brackets mean nothing in them. */
function wordsOf(text: string, place: Required<Place>): Piece[][] {
  const words: Piece[][] = [[]];
  for (const piece of splitExpansions({ ...place, text }, 'doubled')) {
    for (const [index, part] of (isText(piece) ? piece.split(/[ \t]+/) : [piece]).entries()) {
      if (index > 0) words.push([]);
      if (part !== '') words.at(-1)?.push(part);
    }
  }
  return words.filter((word) => word.length > 0);
}
