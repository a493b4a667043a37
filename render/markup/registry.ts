import type { Markup } from './markup.js';

/** Page markups by extension. Each loads on first use, so the thread that serves loads none. */
const MARKUPS: { extension: string; twin?: string; load(): Promise<Markup> }[] = [
  { extension: 'md|markdown', load: async () => (await import('./markdown/markup.js')).markdown },
  { extension: 'phtml', load: async () => (await import('./phtml/markup.js')).phtml },
  { extension: 'lht?', load: async () => (await import('./lht/markup.js')).lht },
  { extension: 'st', twin: 'gmi', load: async () => (await import('./subtext/markup.js')).subtext },
];

/** Such a file is expanded, and then stands for the file that has its name without this. */
export const SCHMALTZ = /\.schmaltz$/i;

/** Matches the extension of a page source. `.schmaltz` with no other extension is a page of HTML. */
export const PAGE_PATTERN = new RegExp(
  `\\.(?:(?:${MARKUPS.map(({ extension }) => extension).join('|')})(?:\\.schmaltz)?|schmaltz(?<!\\.[^/]*\\.schmaltz))$`,
  'i',
);

const loaders = MARKUPS.map(({ extension, twin, load }) => {
  let markup: Promise<Markup> | undefined;
  return {
    pattern: new RegExp(`\\.(?:${extension})(?:\\.schmaltz)?$`, 'i'),
    twin,
    load: () => (markup ??= load()),
  };
});

export async function markupFor(path: string): Promise<Markup> {
  return (
    loaders.find(({ pattern }) => pattern.test(path))?.load() ?? (await import('./html-markup.js')).htmlMarkup
  );
}

/** The name of the second output that a page's markup gives beside its HTML, if it gives one. */
export function twinOf(path: string): string | undefined {
  const { twin } = loaders.find(({ pattern }) => pattern.test(path)) ?? {};
  return twin && path.replace(PAGE_PATTERN, `.${twin}`);
}
