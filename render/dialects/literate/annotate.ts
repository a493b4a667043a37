/** Turns source files into sections of rendered prose and highlighted code. */

import { Problem } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import type { RenderContext } from '../../contract/rule.js';
import { getLanguage } from '../../markup/code/languages.js';
import { classify } from '../../markup/code/lines.js';
import { renderProse } from '../../markup/code/prose.js';
import { type Section, splitSections } from '../../markup/code/sections.js';
import type { Links } from '../../markup/markup.js';
import { escapeText } from '../../text/escape.js';
import { readText } from '../../text/source-text.js';
import type { Heading } from '../../text/toc.js';
import { commentPattern, type LiterateSettings, literateSettings } from './config.js';
import { detectFormat, ruleFor } from './selection.js';

export interface Annotated {
  /** Each section's prose and code, as HTML. */
  sections: { docs: string; code: string }[];
  headings: Heading[];
}

const TAB = '  ';

export async function annotate(
  context: RenderContext,
  sources: string[],
  link?: Links['link'],
): Promise<Annotated> {
  const options = await context.derive(literateSettings, null);
  const sections: Section[] = [];
  for (const source of sources)
    for (const section of await split(context, source, options)) sections.push(section);
  const { html, headings } = await renderProse(
    sections.map(({ prose }) => prose),
    { link, math: options.math },
  );

  const { textFilter, codeFilter } = options;
  const rendered: Annotated['sections'] = [];
  for (const [index, { prose, code }] of sections.entries()) {
    rendered.push({
      docs: textFilter ? await filter(context, textFilter, prose) : (html[index] as string),
      code: codeFilter
        ? await filter(context, codeFilter, code.map(({ raw }) => raw).join('\n'))
        : code.map((line) => widenTabs(line.html)).join('\n'),
    });
  }
  if (textFilter) return { sections: rendered, headings: [] };
  const footnotes = html[sections.length];
  return { sections: footnotes ? [...rendered, { docs: footnotes, code: '' }] : rendered, headings };
}

async function split(
  context: RenderContext,
  path: string,
  { selection }: LiterateSettings,
): Promise<Section[]> {
  const text = await readText(context, path);
  if (text === undefined) throw new Problem('invalid', 'the file is not in the site', { path });
  const kind = detectFormat(path, text, selection);
  if (!kind) throw new Problem('invalid', 'no markup or language goes by this name', { path });
  if (kind === 'markdown') return [{ prose: text, code: [] }];
  const comment = ruleFor(selection.comments, path);
  const lines = classify(text, kind, comment === undefined ? undefined : commentPattern(comment));
  return splitSections(lines, getLanguage(kind.language).traits);
}

const widenTabs = (html: string): string =>
  html.replace(/^(?:<[^>]*>|\t)+/, (lead) => lead.replaceAll('\t', TAB));

/** A filter is shell code that takes text and prints HTML. */
async function filter(context: RenderContext, script: string, text: string): Promise<string> {
  if (text === '') return '';
  const { createShell } = await loadInterpreter(() => import('../../markup/markdown/shell.js'));
  const shell = createShell(context, { location: { path: 'lazypress.yaml' } });
  const { stdout, exitCode } = await shell.run(script, {
    stdin: `${text}
`,
  });
  // If the filter fails, the text is shown unfiltered.
  return exitCode === 0 ? stdout.replace(/\n$/, '') : escapeText(text);
}
