import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import type { BodyOptions, RenderedBody } from '../../markup/markup.js';
import { markupFor, SCHMALTZ } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz/expand.js';
import { type SettingsFile, settingsFile } from '../../site/settings-file.js';
import { asText, type Fields, isTrue } from '../../text/data/fields.js';
import { type FrontMatter, splitFrontMatter } from '../../text/data/front-matter.js';
import { readText } from '../../text/source-text.js';
import { pathToRoot, relativeUrl } from '../../text/urls.js';
import { pictures } from './files.js';
import { linkRewriter } from './links.js';
import { parseMetadata } from './metadata.js';
import type { PageInput, PageModel } from './page-model.js';
import { applyLayout, readLayout } from './template.js';
import { applyTheme } from './theme.js';
import { wikilinkResolver } from './wikilinks.js';

const KEEP_PROPORTIONS = '<style>:where(img[sizes]){height:auto}</style>\n';

export const page = defineRule('plain/page', async (context, input: PageInput) => {
  const model = await buildPageModel(context, input);
  const layout = await readLayout(context);
  if (input.root === undefined) {
    const html = await pictures.improve(context, model.body.html, input.name);
    // A layout's style sheet may narrow pictures and not expect them to have a height.
    model.body = { ...model.body, html: layout && html !== model.body.html ? html + KEEP_PROPORTIONS : html };
  }
  return layout ? applyLayout(context, layout, model) : applyTheme(context, model);
});

/** A page's second output, such as subtext's gemtext. */
export const alternateOutput = defineRule('plain/twin', async (context, source: string) => {
  const { body } = await readPage(context, source);
  return (
    (await (
      await markupFor(source)
    ).renderAlternateOutput?.(context, body, bodyOptions(await context.derive(settingsFile, null)))) ?? ''
  );
});

export async function readPage(context: RenderContext, source: string): Promise<FrontMatter> {
  const text = SCHMALTZ.test(source)
    ? await context.derive(expandedFile, source)
    : await readText(context, source);
  return splitFrontMatter(source, text ?? '');
}

export const bodyOptions = ({ values }: SettingsFile, own: Fields = {}): BodyOptions => ({
  includePath: asText(values.st_sopath),
  math: isTrue(own.math ?? values.math),
});

export async function buildPageModel(
  context: RenderContext,
  input: PageInput,
  { keepLinks = false, fragment = false } = {},
): Promise<PageModel> {
  const { name, source, root } = input;
  const settings = await context.derive(settingsFile, null);
  const linkTo = (url: string): string => (root === undefined ? relativeUrl(name, url) : `${root}/${url}`);
  const frame = { input, settings, linkTo, root: root ?? pathToRoot(name) };
  if (!source) {
    const title = input.title ?? settings.title ?? 'Home';
    const description = input.notice ?? (name === 'index.html' ? settings.description : undefined);
    const body = { html: '', headings: [], opensWithTitle: false, hasToc: false };
    return { ...frame, title, description, authors: [], tags: [], values: {}, body };
  }

  const frontMatter = await readPage(context, source);
  const metadata = await parseMetadata(frontMatter, settings.timeZone);
  // A sidebar changes with other pages' titles, so there the body is cached apart from it.
  const body = input.sidebar
    ? await context.derive(cachedBody, { name, source, moved: input.moved })
    : await renderBody(context, frontMatter, { ...input, source }, keepLinks ? undefined : linkTo, fragment);
  return { ...metadata, ...frame, title: input.title ?? metadata.title, values: frontMatter.values, body };
}

type BodyPlace = Pick<PageInput, 'name' | 'moved'> & { source: string };

const cachedBody = defineRule('plain/body', async (context, place: BodyPlace) =>
  renderBody(context, await readPage(context, place.source), place, (url) => relativeUrl(place.name, url)),
);

/** Without `linkTo`, links stay as they were typed. */
async function renderBody(
  context: RenderContext,
  { values, body }: FrontMatter,
  place: BodyPlace,
  linkTo?: (url: string) => string,
  fragment = false,
): Promise<RenderedBody> {
  const link = linkTo && linkRewriter(context, place, linkTo);
  return (await markupFor(place.source)).render(context, body, {
    ...bodyOptions(await context.derive(settingsFile, null), values),
    link,
    wikilink: link && wikilinkResolver(context, place.source, link),
    fragment,
  });
}
