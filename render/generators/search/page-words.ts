/** What the index takes from one page. */

import { Parser } from 'htmlparser2';
import { INLINE, isInvisible, withoutHighlighting } from '../../text/html.js';
import type { SearchPage, SearchSection } from './format.js';
import { splitWords } from './words.js';

/** For each field, the number of words at which one occurrence counts as 3. */
const USUAL_LENGTHS = [4, 20, 300];

/** Material for MkDocs's attribute that keeps an element out of the search, or a heading's whole section. */
const EXCLUDED = 'data-search-exclude';

/** The text that a reader can see, divided at each heading that can be linked to. */
export function splitAtHeadings(html: string): SearchSection[] {
  let section = { id: '', heading: '', text: '' };
  const sections = [section];
  let hiddenDepth = 0;
  let isInHeading = false;
  const add = (text: string): void => {
    if (hiddenDepth === 0) section[isInHeading ? 'heading' : 'text'] += text;
  };
  new Parser({
    onopentag(tag, attributes) {
      const isHeading = /^h[1-6]$/.test(tag);
      const isExcluded = EXCLUDED in attributes;
      if (hiddenDepth > 0 || isInvisible(tag, attributes) || (isExcluded && !isHeading)) hiddenDepth++;
      if (hiddenDepth === 0 && isHeading) {
        section = { id: attributes.id ?? section.id, heading: '', text: '' };
        if (!isExcluded) sections.push(section);
        isInHeading = true;
      }
      if (!INLINE.has(tag)) add(' ');
    },
    onclosetag(tag) {
      if (!INLINE.has(tag)) add(' ');
      if (hiddenDepth > 0) hiddenDepth--;
      else if (/^h[1-6]$/.test(tag)) isInHeading = false;
    },
    ontext: add,
  }).end(withoutHighlighting(html));
  const tidy = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
  return sections
    .map(({ id, heading, text }) => ({ id, heading: tidy(heading), text: tidy(text) }))
    .filter(({ heading, text }) => heading || text);
}

/** A line for each word: the word, a space, and a digit for each field. */
export function weighWords({ title, sections }: SearchPage): string {
  const fields = [
    title,
    sections.map(({ heading }) => (heading === title ? '' : heading)).join(' '),
    sections.map(({ text }) => text).join(' '),
  ];
  const weights = new Map<string, number>();
  for (const [field, text] of fields.entries()) {
    const words = splitWords(text, 'index');
    const scale = 6 / (1 + words.length / (USUAL_LENGTHS[field] as number));
    const place = 10 ** (fields.length - 1 - field);
    countEach(words).forEach((count, word) => {
      weights.set(word, (weights.get(word) ?? 0) + Math.min(9, Math.ceil(count * scale)) * place);
    });
  }
  const lines: string[] = [];
  weights.forEach(
    (weight, word) => void lines.push(`${word} ${String(weight).padStart(fields.length, '0')}`),
  );
  return lines.join('\n');
}

function countEach(words: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}
