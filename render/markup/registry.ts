import type { Markup } from './markup.js';

/** Page markups by extension. Each loads on first use, so the thread that serves loads none. */
const MARKUPS: { extension: string; load(): Promise<Markup> }[] = [
  { extension: 'md|markdown', load: async () => (await import('./markdown/markup.js')).markdown },
];

/** Matches the extension of a page source. */
export const PAGE_PATTERN = new RegExp(`\\.(?:${MARKUPS.map(({ extension }) => extension).join('|')})$`, 'i');

const loaders = MARKUPS.map(({ extension, load }) => {
  let markup: Promise<Markup> | undefined;
  return { pattern: new RegExp(`\\.(?:${extension})$`, 'i'), load: () => (markup ??= load()) };
});

export function markupFor(path: string): Promise<Markup> {
  const loader = loaders.find(({ pattern }) => pattern.test(path));
  if (!loader) throw new Error(`${path} is not a page source`);
  return loader.load();
}
