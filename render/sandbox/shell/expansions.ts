import type { SourceLocation } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';
import { type Notation, scanExpansion } from './expansion-scanner.js';

export interface Expansion {
  /** As the shell writes it, such as `$(date)`. */
  code: string;
  /** The expansion's offsets in the text, dollar signs included. */
  start: number;
  end: number;
  location: SourceLocation;
}

/** Text, or a shell expansion within it. */
export type Piece = string | Expansion;

const SPECIAL: Record<Notation, RegExp> = { shell: /\\[\n$`\\]|[$`]/g, doubled: /\${2,}/g };

/** Splits a text as the shell would split a here-document. */
export function splitExpansions({ path, text, line }: SourceText, notation: Notation): Piece[] {
  const special = new RegExp(SPECIAL[notation]);
  const lineAt = lineCounter(text, line);
  const pieces: Piece[] = [];
  let literal = '';
  let done = 0;

  for (let match = special.exec(text); match; match = special.exec(text)) {
    const [found] = match;
    literal += text.slice(done, match.index);
    done = special.lastIndex;
    if (found.startsWith('\\')) {
      literal += found === '\\\n' ? '' : found[1];
      continue;
    }
    const scanned = scanExpansion(text, found === '`' ? match.index : done, notation);
    if (!scanned) {
      literal += found.slice(1) || found;
      continue;
    }
    const location = { path, line: lineAt(match.index) };
    if (scanned.end === -1) {
      const opening = text.slice(match.index, done + 20).split('\n')[0];
      throw new Problem('invalid', `the substitution that begins ${opening} is never closed`, location);
    }
    pieces.push(literal + found.slice(2), {
      code: scanned.code,
      start: match.index,
      end: scanned.end,
      location,
    });
    literal = '';
    done = scanned.end;
    special.lastIndex = done;
  }
  return [...pieces, literal + text.slice(done)];
}

export const isText = (piece: Piece): piece is string => typeof piece === 'string';
