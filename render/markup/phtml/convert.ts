/** phtml: HTML in which a paragraph that does not begin with a tag is text. */

import { isText, splitExpansions } from '../../sandbox/shell/expansions.js';
import { escapeText } from '../../text/escape.js';
import { Masks } from '../../text/masks.js';
import type { SourceText } from '../../text/source-text.js';

export const DEFAULT_OPTIONS = 'expand entities';

/** Converts phtml to HTML. Line numbers do not change, and expansions are left for `expand`. */
export function convertPhtml(
  source: SourceText,
  { entities, expands }: { entities: boolean; expands: boolean },
): string {
  const masks = new Masks();
  const masked = expands ? maskExpansions(source, masks) : source.text;
  const parts = masked.split(/(\n[ \t]*\n)/).map((part) => {
    const paragraph = part.trim();
    if (paragraph === '' || paragraph.startsWith('<')) return part;
    const text = paragraph.replace(
      /\\?[&<>]/g,
      (found) => found[1] ?? (entities ? escapeText(found) : found),
    );
    return part.replace(paragraph, () => `<p>${text}</p>`);
  });
  return masks.reveal(parts.join(''));
}

function maskExpansions(source: SourceText, masks: Masks): string {
  let masked = '';
  let done = 0;
  for (const piece of splitExpansions(source, 'doubled')) {
    if (isText(piece)) continue;
    masked += source.text.slice(done, piece.start) + masks.hide(source.text.slice(piece.start, piece.end));
    done = piece.end;
  }
  return masked + source.text.slice(done);
}
