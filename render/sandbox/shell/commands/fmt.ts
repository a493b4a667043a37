import { bytesResult, command, joinLines, readByteLines } from './command.js';
import { parseOptions } from './options.js';

interface Word {
  text: string;
  /** The spaces that follow it. */
  gap: number;
  endsSentence: boolean;
}

const SENTENCE_END = /[.?!][)\]'"]*$/;

/** GNU fmt, which picks the breaks of a whole paragraph so that its lines are even and near 93% of the width. */
export const fmt = command('fmt', async (args, context) => {
  const modern = args.map((arg) => arg.replace(/^-(?=\d+$)/, '-w'));
  const { operands, has, get } = parseOptions(modern, 'w:g:su', {
    long: { width: 'w', goal: 'g', 'split-only': 's', 'uniform-spacing': 'u' },
  });
  const width = Number(get('w') ?? (has('g') ? Number(get('g')) + 10 : 75));
  const goal = Number(get('g') ?? Math.floor((width * 187) / 200));
  const paragraphs: { indent: string; words: Word[] }[] = [];
  for (const line of await readByteLines(context, operands)) {
    const indent = /^[ \t]*/.exec(line)?.[0] ?? '';
    const [words, last] = [readWords(line, has('u')), paragraphs.at(-1)];
    if (!has('s') && words.length > 0 && last?.words.length && last.indent === indent)
      last.words.push(...words);
    else paragraphs.push({ indent, words });
  }
  const lines = paragraphs.flatMap(({ indent, words }) =>
    words.length === 0
      ? ''
      : breakLines(words, width - indent.length, goal - indent.length).map((line) => indent + line),
  );
  return bytesResult(joinLines(lines));
});

function readWords(line: string, isUniform: boolean): Word[] {
  return Array.from(
    line.matchAll(/([^ \t]+)([ \t]*)/g),
    ({ 0: whole, 1: text = '', 2: spaces = '', index }) => {
      const isLast = index + whole.length === line.length;
      const endsSentence = SENTENCE_END.test(text) && (isLast || spaces.length > 1);
      return { text, endsSentence, gap: isLast || isUniform ? (endsSentence ? 2 : 1) : spaces.length };
    },
  );
}

/** Works backwards: `best[start]` is the cheapest way to set the words from `start` on. */
function breakLines(words: Word[], width: number, goal: number): string[] {
  const best = words.map(() => ({ cost: Number.POSITIVE_INFINITY, end: 0, length: 0 }));
  Object.assign(words.at(-1) as Word, { endsSentence: true });
  for (let start = words.length - 1; start >= 0; start--) {
    let length = (words[start] as Word).text.length;
    for (let end = start + 1; end === start + 1 || length < width; end++) {
      const next = best[end];
      const ragged = next && next.end < words.length ? 50 * (length - next.length) ** 2 : 0;
      const cost = breakCost(words, start) + (next ? next.cost + 100 * (goal - length) ** 2 + ragged : 0);
      if (cost < (best[start]?.cost as number)) best[start] = { cost, end, length };
      if (!next) break;
      length += (words[end - 1] as Word).gap + (words[end] as Word).text.length;
    }
  }
  const lines: string[] = [];
  for (let start = 0, line = best[0]; line; start = line.end, line = best[start])
    lines.push(
      words
        .slice(start, line.end)
        .map(({ text, gap }) => text + ' '.repeat(gap))
        .join('')
        .trimEnd(),
    );
  return lines;
}

/** The cost of starting a line at a word: less after punctuation, and more if it strands a sentence's first or last word. */
function breakCost(words: Word[], start: number): number {
  const [earlier, before, word] = [words[start - 2], words[start - 1], words[start] as Word];
  let cost = 4900;
  if (before && SENTENCE_END.test(before.text)) cost += before.endsSentence ? -2500 : 360_000;
  else if (before && /[!-/:-@[-`{-~]$/.test(before.text)) cost -= 1600;
  else if (before && earlier?.endsSentence) cost += Math.floor(40_000 / (before.text.length + 2));
  if (/^[(['`"]/.test(word.text)) return cost - 1600;
  return word.endsSentence ? cost + Math.floor(22_500 / (word.text.length + 2)) : cost;
}
