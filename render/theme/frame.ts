/** A page with all that a layout needs to put around it. */

import type { RenderContext } from '../contract/rule.js';
import { improvePictures } from '../generators/pictures/pictures.js';
import type { RenderedBody } from '../markup/markup.js';
import { loadBody } from '../site/body.js';
import { loadSettings } from '../site/config.js';
import { linkerFrom } from '../site/links.js';
import type { Settings } from '../site/settings.js';
import { encodePath, isAbsoluteUrl } from '../text/urls.js';
import type { PageInput } from './page-input.js';

export interface Frame extends PageInput {
  settings: Settings;
  body: RenderedBody;
  /** Whether the body's pictures were given sizes. */
  hasSizedPictures?: boolean;
  /** The site's address. A 404 page, which has no address of its own, has none. */
  base?: string;
  /** Turns a URL from the site's root into a link from this page. */
  linkTo(url: string): string;
}

const NO_BODY: RenderedBody = { html: '', headings: [] };

export async function openFrame(context: RenderContext, input: PageInput): Promise<Frame> {
  const { page, root } = input;
  const { source, output } = page;
  const settings = await loadSettings(context);
  const body = source ? await loadBody(context, { source, output, root }) : NO_BODY;
  const frame = { ...input, settings, body, linkTo: linkerFrom({ output, root }) };
  if (root !== undefined) return frame;
  const html = await improvePictures(context, body.html, output);
  return {
    ...frame,
    body: { ...body, html },
    hasSizedPictures: html !== body.html,
    base: context.baseUrl(settings.baseUrl),
  };
}

/** A link to a file that a setting names, by its path or its URL. */
export const linkToFile = ({ linkTo }: Pick<Frame, 'linkTo'>, path: string): string =>
  isAbsoluteUrl(path) ? path : linkTo(encodePath(path.replace(/^\.?\//, '')));
