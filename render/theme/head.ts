/** What a page tells search engines, link previews and feed readers. */

import { readAsset } from '../../common/assets.js';
import { FEED_FORMATS } from '../generators/feeds/feeds.js';
import { asText, lowerCaseKeys } from '../text/data/data.js';
import { encodePath, outputUrl, parseLocalLink } from '../text/urls.js';
import { fillTemplate } from './assets.js';
import type { Frame } from './frame.js';

const HEAD = readAsset(import.meta.url, 'head.html');

export function feedLinks({ feedFolder, base, linkTo }: Frame): object[] {
  if (feedFolder === undefined || !base) return [];
  return FEED_FORMATS.map(({ file, label, type }) => ({
    label,
    type,
    href: linkTo(encodePath(feedFolder + file)),
  }));
}

export function renderHead(frame: Frame): string {
  const { settings, base } = frame;
  const { source = '', output, title, description, published, params } = frame.page;
  const url = base && base + outputUrl(output);
  const image = asText(lowerCaseKeys(params).image);
  const local = image && parseLocalLink(source, image);
  const properties = Object.entries({
    'og:title': title,
    'og:type': published ? 'article' : 'website',
    'og:url': url,
    'og:description': description,
    'og:site_name': settings.title,
    'og:image': local ? base && base + encodePath(local.path) : image,
    'article:published_time': published && new Date(published.time).toISOString(),
  }).flatMap(([name, content]) => (content ? { name, content } : []));
  return fillTemplate(HEAD, { description, url, properties, feeds: feedLinks(frame) });
}
