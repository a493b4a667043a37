/** subtext: lines of text, macro calls and shell. */
import type { Site } from '../../engine/dialect.js';
import { wordsOf } from '../html.js';
import { bodyOf, htmlMarkup } from '../html-markup.js';
import type { BodyOptions, Markup, Source } from '../markup.js';
import { type Format, INLINE_ELEMENTS } from './format.js';
import { gemtext } from './gemtext.js';
import { html } from './html.js';
import { readLines } from './includes.js';
import { parse } from './parse.js';

export const subtext: Markup = {
  ...htmlMarkup,

  title({ text }) {
    const heading = /^\.h[1-6][ \t](.*)/m.exec(text)?.[1] ?? '';
    // Nothing is run for a title: a built-in macro leaves its words, and any other its name.
    const words = heading.replace(/\$\$\((\w+)([^()]*)\)/g, (_, name: string, rest: string) =>
      INLINE_ELEMENTS.includes(name) ? rest.trim() : name,
    );
    return wordsOf(words) || undefined;
  },

  render: async (site, source, options) => bodyOf(await convert(site, source, options, html), options),
  renderTwin: (site, source, options) => convert(site, source, options, gemtext),
};

async function convert(
  site: Site,
  source: Source,
  { includePath }: BodyOptions,
  format: Format,
): Promise<string> {
  const steps = parse(await readLines(site, source, includePath));
  return (await import('./run.js')).run(site, source.path, steps, format);
}
