/** The one pipeline: split into sections, render the prose, and highlight the code. */
import { Problem, type Site } from '../../engine/dialect.js';
import { languageNamed } from '../../markup/code/languages.js';
import { classify } from '../../markup/code/lines.js';
import { renderProse } from '../../markup/code/prose.js';
import { type Section, sectionsOf } from '../../markup/code/sections.js';
import { escapeText } from '../../markup/escape.js';
import type { BodyOptions, Heading } from '../../markup/markup.js';
import { readText } from '../../markup/text.js';
import { commentPattern, type Options } from './options.js';
import { kindOf, ruleFor } from './selection.js';

export interface Annotated {
  /** Both are HTML. */
  sections: { docs: string; code: string }[];
  headings: Heading[];
}

const TAB = '  ';

export async function annotate(
  site: Site,
  sources: string[],
  options: Options,
  link?: BodyOptions['link'],
): Promise<Annotated> {
  const sections: Section[] = [];
  for (const source of sources)
    for (const section of await split(site, source, options)) sections.push(section);
  const { html, headings } = await renderProse(
    sections.map(({ prose }) => prose),
    { link, math: options.math },
  );

  const { textFilter, codeFilter } = options;
  const rendered: Annotated['sections'] = [];
  for (const [index, { prose, code }] of sections.entries()) {
    rendered.push({
      docs: textFilter ? await filter(site, textFilter, prose) : (html[index] as string),
      code: codeFilter
        ? await filter(site, codeFilter, code.map(({ typed }) => typed).join('\n'))
        : code.map((line) => widenTabs(line.html)).join('\n'),
    });
  }
  if (textFilter) return { sections: rendered, headings: [] };
  const footnotes = html[sections.length];
  return { sections: footnotes ? [...rendered, { docs: footnotes, code: '' }] : rendered, headings };
}

async function split(site: Site, path: string, { selection }: Options): Promise<Section[]> {
  const text = await readText(site, path);
  if (text === undefined) throw new Problem('invalid', 'the file is not in the site', { path });
  const kind = kindOf(path, text, selection);
  if (!kind) throw new Problem('invalid', 'no markup or language goes by this name', { path });
  if (kind === 'markdown') return [{ prose: text, code: [] }];
  const comment = ruleFor(selection.comments, path);
  const lines = classify(text, kind, comment === undefined ? undefined : commentPattern(comment));
  return sectionsOf(lines, { roxygen: languageNamed(kind.language).traits.includes('roxygen') });
}

const widenTabs = (html: string): string =>
  html.replace(/^(?:<[^>]*>|\t)+/, (lead) => lead.replaceAll('\t', TAB));

/** A filter is shell code that takes text and prints HTML. */
async function filter(site: Site, script: string, text: string): Promise<string> {
  if (text === '') return '';
  const { Shell } = await import('../../sandbox/shell/shell.js');
  const { stdout, exitCode } = await new Shell(site, { place: { path: 'lazypress.yaml' } }).run(script, {
    stdin: `${text}\n`,
  });
  // Whatever goes wrong with a filter, no line is lost.
  return exitCode === 0 ? stdout.replace(/\n$/, '') : escapeText(text);
}
