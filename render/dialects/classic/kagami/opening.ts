const FIRST_TRY = 600;
/** A few more than a summary takes. */
const ENOUGH_WORDS = 95;

/**
 * The start of a document, long enough for a summary, so that a feed need not parse whole pages. It ends
 * between blocks, and includes the link definitions from the rest of the document.
 */
export function cutForSummary(text: string): string {
  for (let cut = text.indexOf('\n\n', FIRST_TRY); cut !== -1; cut = text.indexOf('\n\n', cut * 2)) {
    const opening = text.slice(0, cut);
    if (/<(script|style)/i.test(opening)) break;
    // Counts only the words that a summary would show.
    const prose = opening.replace(/<!--.*?(-->|$)|<[^<>]*>|\([^()]*\)|(?<=^|\n)(#|\[|`{3})[^\n]*/gs, '');
    if ((prose.match(/\p{L}\S*/gu)?.length ?? 0) < ENOUGH_WORDS) continue;
    // The definitions go first, since the cut may fall inside a code block.
    const definitions =
      (/\](?!\()/.test(opening) && text.slice(cut).match(/^ {0,3}\[[^\]\n]+\]: *\S+/gm)) || [];
    return [...definitions, opening].join('\n\n');
  }
  return text;
}
