const FIRST_TRY = 600;
/** A few more than a summary takes. */
const ENOUGH_WORDS = 95;

/**
 * Enough of a document for a summary, so that a feed need not parse every page whole. It ends between
 * blocks, and brings along the definitions of references, which may stand anywhere.
 */
export function openingOf(text: string): string {
  for (let cut = text.indexOf('\n\n', FIRST_TRY); cut !== -1; cut = text.indexOf('\n\n', cut * 2)) {
    const opening = text.slice(0, cut);
    if (/<(script|style)/i.test(opening)) break;
    // Markup, addresses, titles and comments are no words of a summary.
    const prose = opening.replace(/<!--.*?(-->|$)|<[^<>]*>|\([^()]*\)|(?<=^|\n)(#|\[|`{3})[^\n]*/gs, '');
    if ((prose.match(/\p{L}\S*/gu)?.length ?? 0) < ENOUGH_WORDS) continue;
    // They go first, since the opening may end inside a block of code.
    const definitions =
      (/\](?!\()/.test(opening) && text.slice(cut).match(/^ {0,3}\[[^\]\n]+\]: *\S+/gm)) || [];
    return [...definitions, opening].join('\n\n');
  }
  return text;
}
