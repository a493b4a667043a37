/** A page's own text: as typed, as HTML, and as an excerpt. */

import { posix } from 'node:path';
import { defineRule, type RenderContext, type Rule } from '../../contract/rule.js';
import { renderKramdown } from '../../markup/markdown/kramdown/render.js';
import { closeBlocks, hasLiquid, renderLiquid } from '../../templates/liquid/render.js';
import { toText } from '../../templates/liquid/values.js';
import { groupOf, PAGES } from '../../templates/view.js';
import { readText, type SourceText } from '../../text/source-text.js';
import { encodePath } from '../../text/urls.js';
import { readConfig } from './config.js';
import { linkToSource } from './links.js';
import { withoutHeading } from './plugins/titles.js';
import { entryById, isRenderedBefore, losesHeading } from './queries.js';
import { compiledSass, hasSourceMaps, isSass } from './sass.js';
import { matchesPattern } from './selection.js';
import { prepareScopes } from './templates.js';
import { textsAt, valueAt } from './values.js';
import { type JekyllView, type OwnPage, openView, type TextKey, type TextLoader } from './view.js';
import { splitSource } from './yaml.js';

const LINK_DEFINITION = /^ {0,3}(\[[^\]\n]+\]):.+$/gm;

async function readOwnBody(context: RenderContext, id: string): Promise<SourceText> {
  const { source = '' } = (await context.derive(entryById, id)) ?? {};
  const { body } = splitSource(source, (await readText(context, source)) ?? '');
  return (await context.derive(losesHeading, id)) ? withoutHeading(body) : body;
}

const typedContent = defineRule(
  'jekyll/typed',
  async (context, id: string) => (await readOwnBody(context, id)).text,
);

/** Liquid, and then Markdown or Sass. */
async function convert(view: JekyllView, body: SourceText, wantsSourceMap = false): Promise<string> {
  const own = view.own as OwnPage;
  const { structure, kramdown } = view.config;
  const extension = posix.extname(own.path).toLowerCase();
  const hasTags = hasLiquid(body.text) && valueAt(own.fields, 'render_with_liquid') !== false;
  const text = hasTags ? await renderLiquid(prepareScopes(view)(), body) : body.text;
  if (isSass(own.path)) {
    const { css, map } = await view.context.derive(compiledSass, {
      ...body,
      text,
      isIndented: extension === '.sass',
    });
    const comment = `/*# sourceMappingURL=${encodePath(posix.basename(own.output))}.map */\n`;
    return wantsSourceMap ? map : hasSourceMaps(view.config) ? css + comment : css;
  }
  if (!structure.markdownExtensions.includes(extension)) return text;
  const resolvesLinks =
    view.has('relative-links') &&
    (groupOf(own.id) === PAGES || valueAt(view.config.values, 'relative_links.collections') === true) &&
    !textsAt(view.config.values, 'relative_links.exclude').some((pattern) =>
      matchesPattern(pattern, own.path),
    );
  return renderKramdown(text, kramdown, resolvesLinks ? linkToSource(view, own) : undefined);
}

export const convertedContent: Rule<string, string> = defineRule(
  'jekyll/content',
  async (context, id: string) =>
    convert(await openView(context, id, loadTextFor(context, id)), await readOwnBody(context, id)),
);

/**
 * A page's text for the body of another of its kind. It sees the rest of that kind as typed, so that no two texts can
 * wait for each other, in whatever order they are or once were.
 */
const nestedContent: Rule<string, string> = defineRule('jekyll/nested-content', async (context, id: string) =>
  convert(
    await openView(context, id, loadTextFor(context, id, typedContent)),
    await readOwnBody(context, id),
  ),
);

export const sourceMap = defineRule('jekyll/source-map', async (context, id: string) =>
  convert(await openView(context, id, loadTextFor(context, id)), await readOwnBody(context, id), true),
);

const excerpt = defineRule('jekyll/excerpt', async (context, id: string): Promise<string | null> => {
  // An excerpt sees no other excerpt and no converted text, either of which might be waiting for it.
  const view = await openView(context, id, async (other, key) =>
    key === 'content' ? context.derive(typedContent, other) : null,
  );
  const separator = toText(
    valueAt(view.own?.fields, 'excerpt_separator') ?? valueAt(view.config.values, 'excerpt_separator'),
  );
  if (!separator) return null;
  const body = await readOwnBody(context, id);
  const [head = ''] = body.text.split(separator, 1);
  const definitions = Array.from(body.text.slice(head.length).matchAll(LINK_DEFINITION)).filter(([, label]) =>
    head.includes(label as string),
  );
  return convert(view, {
    ...body,
    text: [closeBlocks(head), ...definitions.map(([line]) => line)].join('\n\n'),
  });
});

export async function loadFinishedText(
  context: RenderContext,
  id: string,
  key: TextKey,
): Promise<string | null> {
  if (key === 'content') return context.derive(convertedContent, id);
  const { values } = await readConfig(context);
  return groupOf(id) !== PAGES || valueAt(values, 'page_excerpts') === true
    ? context.derive(excerpt, id)
    : null;
}

/** Jekyll renders documents and then pages, and each sees as HTML only those that came before it. */
export const loadTextFor =
  (context: RenderContext, own: string, earlierContent = nestedContent): TextLoader =>
  async (id, key) => {
    const isPage = groupOf(id) === PAGES;
    const isOwnPage = groupOf(own) === PAGES;
    if (key === 'excerpt' || (isOwnPage && !isPage)) return loadFinishedText(context, id, key);
    const isEarlier =
      isPage === isOwnPage && id !== own && (await context.derive(isRenderedBefore, [id, own]));
    return context.derive(isEarlier ? earlierContent : typedContent, id);
  };
