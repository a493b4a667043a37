/** What a page tells search engines, link previews and feed readers. */

import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { asText } from '../../text/data/fields.js';
import { encodePath, outputUrl, parseLocalLink } from '../../text/urls.js';
import { fillTemplate } from '../../theme/assets.js';
import { FEED_FORMATS } from './feed-formats.js';
import type { PageModel } from './page-model.js';

const HEAD = readAsset(import.meta.url, 'head.html');

export const feedLinks = ({ input, linkTo }: PageModel): object[] =>
  input.feedFolder === undefined
    ? []
    : Object.entries(FEED_FORMATS).map(([name, { label, type }]) => ({
        label,
        type,
        href: linkTo(encodePath(input.feedFolder + name)),
      }));

export function renderHead(context: RenderContext, model: PageModel): string {
  const { input, settings, title, description, created, values } = model;
  // A 404 page has no address of its own.
  const base = input.root === undefined ? context.baseUrl(settings.baseUrl) : undefined;
  const url = base && base + outputUrl(input.name);
  const image = asText(values.image);
  const local = image && parseLocalLink(input.source ?? '', image);
  const properties = Object.entries({
    'og:title': title,
    'og:type': created === undefined ? 'website' : 'article',
    'og:url': url,
    'og:description': description,
    'og:site_name': settings.title,
    'og:image': local ? base && base + encodePath(local.path) : image,
    'article:published_time': created === undefined ? undefined : new Date(created).toISOString(),
  }).flatMap(([name, content]) => (content ? { name, content } : []));
  return fillTemplate(HEAD, { description, url, properties, feeds: feedLinks(model) });
}
