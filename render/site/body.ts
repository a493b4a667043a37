/** A page's own HTML, without the theme around it. The page, the search and the feeds all use this one result. */

import { defineRule, type RenderContext } from '../contract/rule.js';
import type { RenderedBody } from '../markup/markup.js';
import { splitFrontMatter } from '../text/data/front-matter.js';
import { readText, type SourceText } from '../text/source-text.js';
import { readerOf } from './config.js';
import type { BodyInput } from './reader.js';

const body = defineRule('site/body', (context, input: BodyInput) =>
  readerOf(context).renderBody(context, input),
);

/** The input is copied, since any other field of it would be part of the cache's key. */
export const loadBody = (
  context: RenderContext,
  { source, output, root }: BodyInput,
): Promise<RenderedBody> => context.derive(body, { source, output, root });

/** A page's text below its front matter. */
export const readBody = async (context: RenderContext, source: string): Promise<SourceText> =>
  splitFrontMatter(source, (await readText(context, source)) ?? '').body;
