import type { RenderContext } from '../../contract/rule.js';
import type { SourceText } from '../../text/source-text.js';
import type { Heading } from '../../text/toc.js';
import { renderToc } from '../../text/toc.js';
import { drawDiagrams } from './diagrams.js';
import { findHeadings, findOwnIds, opensWithTitle, replaceParagraphs } from './tokens.js';
import type { MarkdownIt } from './types.js';

/** Another tool's Markdown. */
export interface Flavour {
  parser(): MarkdownIt;
  /** Makes the ids of one page's headings. */
  headingIds(taken: string[]): (text: string) => string;
}

/** Renders a page, and leaves its links as they were typed. */
export async function renderFlavour(
  context: RenderContext,
  flavour: Flavour,
  source: SourceText,
  env: object,
): Promise<{ html: string; headings: Heading[] }> {
  const md = flavour.parser();
  const tokens = md.parse(source.text, env);
  const headings = findHeadings(tokens, flavour.headingIds(findOwnIds(tokens)));
  for (const { at, id } of headings) tokens[at]?.attrSet('id', id);
  await drawDiagrams(context, source, tokens);
  replaceParagraphs(tokens, (text) =>
    text === '[TOC]' ? renderToc({ headings, opensWithTitle: opensWithTitle(tokens) }) : undefined,
  );
  return { html: md.renderer.render(tokens, md.options, env), headings };
}

const CODE =
  /^[ \t>]*(`{3,}|~{3,})[\s\S]*?(?:^[ \t>]*\1[`~]*[ \t]*$|(?![\s\S]))|(?<!`)(`{1,2})(?!`).{1,500}?\2/;

/** Like `replace`, but it leaves alone the matches that begin within code. `pattern` must have no groups. */
export function replaceOutsideCode(
  text: string,
  pattern: RegExp,
  replace: (match: string) => string,
): string {
  // Finding the code is the slow part, and most pages have no match at all.
  if (!new RegExp(pattern.source, 'm').test(text)) return text;
  return text.replace(new RegExp(`${CODE.source}|${pattern.source}`, 'gm'), (match, fence, ticks) =>
    fence || ticks ? match : replace(match),
  );
}

/** Shows as code the `{{ name }}` that a plugin would have filled. A tag works within an HTML block, as backticks do not. */
export const quotePlaceholders = (text: string): string =>
  replaceOutsideCode(
    text,
    /(?<![("=\w/]|\]: )\{\{ *[\w.-]+ *\}\}/,
    (placeholder) => `<code>${placeholder.replace(/[{}_]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</code>`,
  );
