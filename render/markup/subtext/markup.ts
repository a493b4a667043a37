/** subtext: lines of text, macro calls and shell. */

import { loadInterpreter } from '../../contract/loading.js';
import type { RenderContext } from '../../contract/rule.js';
import { htmlToText } from '../../text/html.js';
import type { SourceText } from '../../text/source-text.js';
import { finishBody, htmlMarkup } from '../html/markup.js';
import type { BodyOptions, Markup } from '../markup.js';
import { type Format, INLINE_ELEMENTS } from './format.js';
import { gemtext } from './gemtext.js';
import { html } from './html.js';
import { readLines } from './includes.js';
import { parse } from './parse.js';

export const subtext: Markup = {
  ...htmlMarkup,

  title({ text }) {
    const heading =
      (/^\.h1[ \t](.*)/m.exec(text) ??
        /^(?:[#%.](?!h[1-6]).*\n|[ \t]*\n)*\.h[2-6][ \t](.*)/.exec(text.slice(0, 4096)))?.[1] ?? '';
    // A title is found without running anything: a built-in macro gives its words, and any other macro its
    // name.
    const words = heading.replace(/\$\$\((\w+)([^()]*)\)/g, (_, name: string, rest: string) =>
      INLINE_ELEMENTS.includes(name) ? rest.trim() : name,
    );
    return htmlToText(words) || undefined;
  },

  render: async (context, source, options) =>
    finishBody(await convert(context, source, options, html), options),
  renderAlternateOutput: (context, source, options) => convert(context, source, options, gemtext),
};

async function convert(
  context: RenderContext,
  source: SourceText,
  { includePath }: BodyOptions,
  format: Format,
): Promise<string> {
  const steps = parse(await readLines(context, source, includePath));
  return (await loadInterpreter(() => import('./run.js'))).run(context, source.path, steps, format);
}
