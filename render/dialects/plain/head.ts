/** What a page tells search engines, link previews and feed readers. */
import type { Site } from '../../engine/dialect.js';
import { fillTemplate, readAsset } from '../../markup/assets.js';
import { textOf } from '../../markup/fields.js';
import { encodePath, localLink, urlOf } from '../../markup/urls.js';
import { FEED_FORMATS } from './feed-formats.js';
import type { Sheet } from './page.js';

const HEAD = readAsset(import.meta.url, 'head.html');

export const feedLinks = ({ input, linkTo }: Sheet): object[] =>
  input.feedFolder === undefined
    ? []
    : Object.entries(FEED_FORMATS).map(([name, { label, type }]) => ({
        label,
        type,
        href: linkTo(encodePath(input.feedFolder + name)),
      }));

export function renderHead(site: Site, sheet: Sheet): string {
  const { input, settings, title, description, created, values } = sheet;
  // A 404 page has no address of its own.
  const base = input.root === undefined ? site.baseUrl(settings.baseUrl) : undefined;
  const url = base && base + urlOf(input.name);
  const image = textOf(values.image);
  const local = image && localLink(input.source ?? '', image);
  const properties = Object.entries({
    'og:title': title,
    'og:type': created === undefined ? 'website' : 'article',
    'og:url': url,
    'og:description': description,
    'og:site_name': settings.title,
    'og:image': local ? base && base + encodePath(local.path) : image,
    'article:published_time': created === undefined ? undefined : new Date(created).toISOString(),
  }).flatMap(([name, content]) => (content ? { name, content } : []));
  return fillTemplate(HEAD, { description, url, properties, feeds: feedLinks(sheet) });
}
