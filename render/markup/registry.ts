import type { Markup } from './markup.js';

/** Page markups by extension. Each loads on first use, so the thread that serves loads none. */
const MARKUPS: { extension: string; alternateOutput?: string; load(): Promise<Markup> }[] = [
  { extension: 'md|markdown', load: async () => (await import('./markdown/markup.js')).markdown },
  { extension: 'phtml', load: async () => (await import('./phtml/markup.js')).phtml },
  { extension: 'lht?', load: async () => (await import('./lht/markup.js')).lht },
  {
    extension: 'st',
    alternateOutput: 'gmi',
    load: async () => (await import('./subtext/markup.js')).subtext,
  },
];

/** The extension of a schmaltz file. `a.md.schmaltz` is expanded, and then treated as `a.md`. */
export const SCHMALTZ = /\.schmaltz$/i;

/** Matches the extension of a page source. `.schmaltz` with no other extension is a page of HTML. */
export const PAGE_PATTERN = new RegExp(
  `\\.(?:(?:${MARKUPS.map(({ extension }) => extension).join('|')})(?:\\.schmaltz)?|schmaltz(?<!\\.[^/]*\\.schmaltz))$`,
  'i',
);

const loaders = MARKUPS.map(({ extension, alternateOutput, load }) => {
  let markup: Promise<Markup> | undefined;
  return {
    pattern: new RegExp(`\\.(?:${extension})(?:\\.schmaltz)?$`, 'i'),
    alternateOutput,
    load: () => (markup ??= load()),
  };
});

export async function markupFor(path: string): Promise<Markup> {
  return (
    loaders.find(({ pattern }) => pattern.test(path))?.load() ?? (await import('./html/markup.js')).htmlMarkup
  );
}

/** The name of the second output that a page's markup gives beside its HTML, if it gives one. */
export function alternateOutputName(path: string): string | undefined {
  const { alternateOutput } = loaders.find(({ pattern }) => pattern.test(path)) ?? {};
  return alternateOutput && path.replace(PAGE_PATTERN, `.${alternateOutput}`);
}
