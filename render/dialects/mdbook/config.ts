/** `book.toml`, and `SUMMARY.md`. */

import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { locateOffset } from '../../site/includes.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import {
  asTable,
  asText,
  dig,
  entriesOf,
  isTrue,
  lowerCaseKeys,
  type Table,
  textOf,
} from '../../text/data/data.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource, readText } from '../../text/source-text.js';
import { asFolder, encodePath, parseLocalLink } from '../../text/urls.js';
import { parseSummary, type SummaryEntry } from './summary.js';

export interface BookConfig extends SiteConfig {
  structure: { root: string; timeZone?: string };
  /** `hiddenLines` has, by language, the prefix of the lines of code to hide. */
  markup: { hiddenLines: Table; hasMath: boolean };
  summary: SummaryEntry[];
  redirects: [output: string, to: string][];
}

/** The preprocessors whose work we do ourselves. */
const UNDERSTOOD = ['links', 'index', 'mermaid', 'katex'];

export async function loadBookConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<BookConfig> {
  const source = await readSource(context, 'book.toml');
  const values = lowerCaseKeys(parseTable('toml', source, 'the configuration'));
  const book = asTable(values.book);
  const html = asTable(dig(values, 'output.html'));
  const root = asFolder(asText(book.src) ?? 'src');
  const path = `${root}SUMMARY.md`;
  const text = await readText(context, path);
  if (text === undefined) throw new Problem('invalid', 'a book needs this file', { path });

  const preprocessors = entriesOf(values.preprocessor).map(([name]) => name);
  for (const name of preprocessors.filter((each) => !UNDERSTOOD.includes(each))) {
    const location = locateOffset(source, source.text.indexOf(`preprocessor.${name}`));
    warn(warning(`the preprocessor ${name} is a program, and is not run`, location));
  }
  return {
    settings: {
      title: asText(book.title),
      description: asText(book.description),
      language: asText(book.language),
      repositoryUrl: asText(html['git-repository-url']),
      editUrl: asText(html['edit-url-template'])?.replace('{path}', () => `${root}{path}`),
    },
    structure: { root, timeZone: shared.settings.timeZone },
    markup: {
      hiddenLines: asTable(dig(html, 'code.hidelines')),
      hasMath: isTrue(html['mathjax-support']) || preprocessors.includes('katex'),
    },
    summary: parseSummary({ path, text, line: 1 }),
    redirects: entriesOf(html.redirect).flatMap(([from, to]): [string, string][] => {
      const output = from.replace(/^\//, '');
      const link = parseLocalLink(output, textOf(to));
      return output.includes('#')
        ? []
        : [[output, link ? `/${encodePath(link.path)}${link.suffix}` : textOf(to)]];
    }),
  };
}
