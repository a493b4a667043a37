/** phtml: HTML in which a paragraph that does not begin with a tag is text. */
import { escapeText } from '../escape.js';
import { isText, splitExpansions } from '../expansions.js';
import type { Source } from '../markup.js';
import { Masks } from '../masks.js';

export const DEFAULT_OPTIONS = 'expand entities';

/**
 * Every line stays on its own line, so that later errors point at the right one. Expansions stay as
 * they were typed, for `expand` to find.
 */
export function convertPhtml(
  source: Source,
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

function maskExpansions(source: Source, masks: Masks): string {
  let masked = '';
  let done = 0;
  for (const piece of splitExpansions(source, 'doubled')) {
    if (isText(piece)) continue;
    masked += source.text.slice(done, piece.start) + masks.hide(source.text.slice(piece.start, piece.end));
    done = piece.end;
  }
  return masked + source.text.slice(done);
}
