const OPENING_LENGTH = 1500;

/**
 * Enough of a document for a summary, so that a feed need not parse every page whole. It ends between
 * blocks, and brings along the definitions of references, which may stand anywhere.
 */
export function openingOf(text: string): string {
  const cut = text.indexOf('\n\n', OPENING_LENGTH);
  const opening = text.slice(0, cut);
  // Markup, addresses and comments are no words, so an opening that is mostly those is not enough.
  const words = opening.replace(/<!--.*?(-->|$)|<[^<>]*>|\([^()]*\)/gs, '').match(/\p{L}\S*/gu) ?? [];
  if (cut === -1 || words.length < 120 || /<(script|style)/i.test(opening)) return text;
  // They go first, since the opening may end inside a block of code.
  const definitions = text.slice(cut).match(/^ {0,3}\[[^\]\n]+\]: *\S+/gm) ?? [];
  return [...definitions, opening].join('\n\n');
}
