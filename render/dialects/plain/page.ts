import { defineRule, type Site } from '../../engine/dialect.js';
import { isOn, textOf, type Values } from '../../markup/fields.js';
import { type FrontMatter, splitFrontMatter } from '../../markup/front-matter.js';
import type { Body, BodyOptions } from '../../markup/markup.js';
import { markupFor, SCHMALTZ } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz.js';
import { readText } from '../../markup/text.js';
import { linkFrom, rootOf } from '../../markup/urls.js';
import { type SettingsFile, settingsFile } from '../settings-file.js';
import { factsOf, type PageFacts } from './facts.js';
import { applyLayout, readLayout } from './layout.js';
import { linkRewriter } from './links.js';
import type { Entry } from './ranking.js';
import { applyTheme } from './theme.js';

export interface Step {
  name: string;
  label: string;
}

/** All that an HTML output takes from the rest of the site. It is cached for as long as this stays the same. */
export interface PageInput {
  name: string;
  /** Absent for an output that is only generated. */
  source?: string;
  title?: string;
  /** Text for a generated output to show. */
  notice?: string;
  entries?: Entry[];
  back?: Step;
  onward?: Step;
  /** Where the feeds that it offers are, if there are any. */
  feedFolder?: string;
  /** The way to the site's root, when the output is served at some other address than its name. */
  root?: string;
}

/** A page that is ready for a theme or a layout. */
export interface Sheet
  extends Pick<PageFacts, 'title' | 'description' | 'authors' | 'tags' | 'created' | 'updated'> {
  input: PageInput;
  settings: SettingsFile;
  values: Values;
  body: Body;
  root: string;
  /** Makes a link of an address from the site's root. */
  linkTo(url: string): string;
}

export const page = defineRule('plain/page', async (site, input: PageInput) => {
  const sheet = await composeSheet(site, input);
  const layout = await readLayout(site);
  return layout ? applyLayout(site, layout, sheet) : applyTheme(site, sheet);
});

/** A page's second output, such as subtext's gemtext. */
export const twin = defineRule('plain/twin', async (site, source: string) => {
  const { body } = await readPage(site, source);
  return (
    (await (
      await markupFor(source)
    ).renderTwin?.(site, body, bodyOptionsOf(await site.derive(settingsFile, null)))) ?? ''
  );
});

/** A file that is no page, such as `style.css.schmaltz`. */
export const expanded = defineRule('plain/expanded', (site, source: string) =>
  site.derive(expandedFile, source),
);

export async function readPage(site: Site, source: string): Promise<FrontMatter> {
  const text = SCHMALTZ.test(source) ? await site.derive(expandedFile, source) : await readText(site, source);
  return splitFrontMatter(source, text ?? '');
}

export const bodyOptionsOf = ({ values }: SettingsFile, own: Values = {}): BodyOptions => ({
  includePath: textOf(values.st_sopath),
  math: isOn(own.math ?? values.math),
});

export async function composeSheet(
  site: Site,
  input: PageInput,
  { keepLinks = false, fragment = false } = {},
): Promise<Sheet> {
  const { name, source, root } = input;
  const settings = await site.derive(settingsFile, null);
  const linkTo = (url: string): string => (root === undefined ? linkFrom(name, url) : `${root}/${url}`);
  const frame = { input, settings, linkTo, root: root ?? rootOf(name) };
  if (!source) {
    const title = input.title ?? settings.title ?? 'Home';
    const description = input.notice ?? (name === 'index.html' ? settings.description : undefined);
    const body = { html: '', headings: [], opensWithTitle: false, hasContents: false };
    return { ...frame, title, description, authors: [], tags: [], values: {}, body };
  }

  const frontMatter = await readPage(site, source);
  const facts = await factsOf(frontMatter, settings.timeZone);
  const link = keepLinks ? undefined : linkRewriter(site, source, linkTo);
  const body = await (await markupFor(source)).render(site, frontMatter.body, {
    ...bodyOptionsOf(settings, frontMatter.values),
    link,
    fragment,
  });
  return { ...facts, ...frame, values: frontMatter.values, body };
}
