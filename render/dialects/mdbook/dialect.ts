/** mdBook: `book.toml`, and the chapters that `SUMMARY.md` lists. */

import { getOrAdd } from '../../../common/once.js';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { standardMarkdown } from '../../markup/markdown/markup.js';
import { quotePlaceholders, replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { readBody } from '../../site/body.js';
import { configPart } from '../../site/config.js';
import { defineDialect } from '../../site/dialect.js';
import type { Arrangement } from '../../site/library.js';
import { createLinks } from '../../site/links.js';
import { describeCommon, describeMarkdownSite, isShownBelow } from '../../site/metadata.js';
import type { NavNode } from '../../site/navigation.js';
import { HOME, type Page } from '../../site/page.js';
import type { Arranging, BodyInput } from '../../site/reader.js';
import { asText, readKey } from '../../text/data/data.js';
import { withoutExtension } from '../../text/urls.js';
import { manualLayout } from '../../theme/manual.js';
import { type BookConfig, loadBookConfig } from './config.js';
import { expandIncludes, hideRustLines } from './includes.js';
import type { SummaryEntry } from './summary.js';

const readConfig = configPart<BookConfig>();

export const dialect = defineDialect<BookConfig, Page>({
  ...manualLayout(),
  name: 'mdbook',
  buildFolder: 'book',
  loadConfig: loadBookConfig,
  selects: (path, { root }) => isShownBelow(root, path),
  withholds: ({ source = '' }, { summary, structure }) =>
    !chaptersOf(summary).has(source.slice(structure.root.length)),
  arrange,
  renderBody,

  describe: (file, { root, timeZone }) =>
    describeMarkdownSite(file, root, (source) => {
      const stem = withoutExtension(source.path.slice(root.length)).replace(/(^|\/)readme$/i, '$1index');
      return { ...describeCommon(source, timeZone), output: `${stem}.html`, title: '' };
    }),
});

const chapterSets = new WeakMap<SummaryEntry[], Set<string | undefined>>();

function chaptersOf(summary: SummaryEntry[]): Set<string | undefined> {
  const paths = ({ path, children }: SummaryEntry): (string | undefined)[] => [
    path,
    ...children.flatMap(paths),
  ];
  return getOrAdd(chapterSets, summary, () => new Set(summary.flatMap(paths)));
}

/** The summary gives each chapter its title. The first chapter is also the home page. */
function arrange(published: Page[], { config, report }: Arranging<BookConfig>): Arrangement {
  const { root } = config.structure;
  const bySource = new Map(published.map((page) => [page.source, page]));
  const chapters = new Map<string, Page>();
  const toNode = ({ title, path, number, line, children }: SummaryEntry): NavNode => {
    const page = bySource.get(root + path);
    if (page) chapters.set(page.output, { ...page, title });
    else if (path)
      report(warning(`the chapter ${path} is not in the site`, { path: `${root}SUMMARY.md`, line }));
    return { title, page, number, children: children.map(toNode) };
  };
  const nav = config.summary.map(toNode);
  const [first] = chapters.values();
  if (first && !chapters.has(HOME)) chapters.set(HOME, { ...first, output: HOME });
  return { pages: [...chapters.values()], redirects: config.redirects, navigation: () => nav };
}

async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { hiddenLines, hasMath } = await readConfig(context, 'markup');
  const showCode = (language: string, code: string): string => {
    const prefix = asText(readKey(hiddenLines, language));
    if (prefix) return code.replace(/.*\n/g, (line) => (line.trimStart().startsWith(prefix) ? '' : line));
    return language === 'rust' ? hideRustLines(code) : code;
  };
  const body = await readBody(context, input.source);
  const expanded = quotePlaceholders(await expandIncludes(context, body));
  // MathJax's delimiters are written with two backslashes, to get one past Markdown.
  const text = hasMath
    ? replaceOutsideCode(expanded, /\\\\[()[\]]/, (delimiter) => delimiter.slice(1))
    : expanded;
  const env = { showCode, math: hasMath, keepsWikilinks: true };
  return renderMarkdown(standardMarkdown, { ...body, text }, { ...createLinks(context, input), env });
}
