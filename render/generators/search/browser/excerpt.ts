/** Chooses the section of a page that a query is about, and the words to mark in it. */

import type { SearchPage } from '../format.js';
import { fold, RUN, splitWords } from '../words.js';
import { singular } from './finder.js';

/** Text in pieces, of which every second one is marked. */
export type Marked = string[];

export interface Excerpt {
  /** Empty for the top of the page. */
  id: string;
  title: Marked;
  heading: Marked;
  text: Marked;
}

const BEFORE = 40;
const LENGTH = 160;

export function makeExcerpt({ title, sections }: SearchPage, query: string): Excerpt {
  const words = splitWords(query, 'query').map(singular);
  const count = (text: string): number => {
    const folded = fold(text);
    return words.filter((word) => folded.includes(word) && findMatches(text, [word]).length > 0).length;
  };
  const isAboutPage = count(title) === words.length;
  const scores = sections.map(
    ({ heading, text }) => count(`${heading} ${text}`) * 2 + (heading === title ? 0 : count(heading)),
  );
  const best = isAboutPage
    ? sections.find(({ text }) => text)
    : sections[scores.indexOf(Math.max(...scores))];
  const { id = '', heading = '', text = '' } = best ?? {};
  const first = findMatches(text, words)[0]?.[0] ?? 0;
  const space = text.indexOf(' ', first - BEFORE) + 1;
  const from = first <= BEFORE ? 0 : space > 0 && space <= first ? space : first - BEFORE / 2;
  const shown =
    (from > 0 ? '… ' : '') + text.slice(from, from + LENGTH) + (from + LENGTH < text.length ? '…' : '');
  return {
    id: isAboutPage ? '' : id,
    title: mark(title, words),
    heading: mark(isAboutPage || heading === title ? '' : heading, words),
    text: mark(shown, words),
  };
}

function findMatches(text: string, words: string[]): [start: number, end: number][] {
  const matches: [number, number][] = [];
  for (const { 0: run, 1: unspaced, index } of text.matchAll(RUN)) {
    if (!unspaced && splitWords(run, 'index').some((own) => words.some((word) => own.startsWith(word))))
      matches.push([index, index + run.length]);
    for (let at = 0; unspaced && at < run.length; at++) {
      const word = words.find((each) => run.startsWith(each, at));
      if (word) matches.push([index + at, index + at + word.length]);
    }
  }
  return matches;
}

function mark(text: string, words: string[]): Marked {
  const cuts = [0];
  for (const [start, end] of findMatches(text, words)) {
    if (cuts.length > 1 && start <= (cuts.at(-1) as number)) cuts.splice(-1, 1, end);
    else cuts.push(start, end);
  }
  return cuts.map((cut, at) => text.slice(cut, cuts[at + 1]));
}
