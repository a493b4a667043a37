/** MkDocs: `mkdocs.yml`, and a folder of Python-Markdown. */

import { posix } from 'node:path';
import ignore from 'ignore';
import { getOrAdd } from '../../../common/once.js';
import type { RenderContext } from '../../contract/rule.js';
import { quotePlaceholders, replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { pythonMarkdown, toCommonMark } from '../../markup/markdown/python/flavour.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { readBody } from '../../site/body.js';
import { configPart } from '../../site/config.js';
import { defineDialect } from '../../site/dialect.js';
import { createLinks } from '../../site/links.js';
import { describeCommon, describeMarkdownSite, findTitle, isShownBelow } from '../../site/metadata.js';
import { HOME, type Page } from '../../site/page.js';
import type { BodyInput } from '../../site/reader.js';
import { GENERATED_PART } from '../../text/html.js';
import { manualLayout } from '../../theme/manual.js';
import { arrange, titleFromName } from './arrange.js';
import { loadMkDocsConfig, type MkDocsConfig, pageOutput } from './config.js';
import { expandSnippets } from './snippets.js';

/** A block of mkdocstrings, mkautodoc or mkdocs-click, such as `::: package.module`, with its indented options. */
const GENERATED_BLOCK = /^(?:> )?(?:#+ )?::: +\S+.*(?:\n+[ \t]+\S.*)*|^ {4}::: +\S+.*(?:\n {5,}\S.*)*/;

const excluders = new WeakMap<string[], ReturnType<typeof ignore>>();

const readConfig = configPart<MkDocsConfig>();

export const dialect = defineDialect<MkDocsConfig, Page>({
  ...manualLayout(),
  name: 'mkdocs',
  buildFolder: 'site',
  loadConfig: loadMkDocsConfig,
  arrange,
  renderBody,

  selects(path, { root, exclude }) {
    const excluder = getOrAdd(excluders, exclude, () => ignore({ allowRelativePaths: true }).add(exclude));
    return isShownBelow(root, path) && !excluder.ignores(path.slice(root.length));
  },

  describe: (file, { root, hasFolderUrls, timeZone }) =>
    describeMarkdownSite(file, root, async (source) => {
      const output = pageOutput(source.path.slice(root.length), hasFolderUrls);
      const named = output === HOME ? 'Home' : titleFromName(posix.parse(source.path).name);
      return { ...describeCommon(source, timeZone), output, title: (await findTitle(source)) ?? named };
    }),
});

async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { snippetFolders, hasPlaceholders, hasMath, hasAutomaticReferences } = await readConfig(
    context,
    'markup',
  );
  const body = await readBody(context, input.source);
  const text = replaceOutsideCode(
    await expandSnippets(context, body, snippetFolders),
    GENERATED_BLOCK,
    toNote,
  );
  const common = toCommonMark(hasPlaceholders ? quotePlaceholders(text) : text);
  const env = { math: hasMath, hasAutomaticReferences };
  return renderMarkdown(pythonMarkdown, { ...body, text: common }, { ...createLinks(context, input), env });
}

/** The note that stands in for a block which Python would have generated. */
function toNote(block: string): string {
  const [, indent, name] = /^(> | *)[# ]*::: +(\S+)/.exec(block) ?? [];
  const notice = 'This part is generated from Python code, which this site does not run.';
  return `${indent}!!! note "\`${name}\`"\n${indent}    <span ${GENERATED_PART}>${notice}</span>\n`;
}
