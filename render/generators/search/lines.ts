/** A group's words are one string of sorted lines, each a word, a space and its postings. That is quick to cache and to cut. */

/** The line that has this offset, as its start and its word. */
function lineAt(lines: string, offset: number): [start: number, word: string] {
  const start = offset === 0 ? 0 : lines.lastIndexOf('\n', offset - 1) + 1;
  return [start, lines.slice(start, lines.indexOf(' ', start))];
}

/** The offset of the first line whose word is not before `word`. */
function findLine(lines: string, word: string): number {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const [start, found] = lineAt(lines, (low + high) >> 1);
    if (found < word) low = lines.indexOf('\n', start) + 1;
    else high = start;
  }
  return low;
}

export const writeLines = (postings: Map<string, string>): string =>
  [...postings.keys()]
    .sort()
    .map((word) => `${word} ${postings.get(word)}\n`)
    .join('');

/** Adds the lines of the words from `from` and before `to`. */
export function mergeLines(postings: Map<string, string>, lines: string, from = '', to?: string): void {
  const range = lines.slice(findLine(lines, from), to === undefined ? undefined : findLine(lines, to));
  for (const line of range.split('\n').slice(0, -1))
    addPosting(postings, ...(line.split(' ') as [string, string]));
}

export function addPosting(postings: Map<string, string>, word: string, posting: string): void {
  const earlier = postings.get(word);
  postings.set(word, earlier ? `${earlier},${posting}` : posting);
}

/** The words that divide the lines into `count` parts of about equal size. */
export const sampleWords = (lines: string, count: number): string[] =>
  lines
    ? Array.from(
        { length: count },
        (_, at) => lineAt(lines, Math.floor(((at + 0.5) * lines.length) / count))[1],
      )
    : [];
