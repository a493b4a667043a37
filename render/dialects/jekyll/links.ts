/** Makes a page's links relative, so that they work on any host and under any prefix. */

import { linkerFrom } from '../../site/links.js';
import { rewriteLinks } from '../../text/html.js';
import { decodePath, parseLocalLink } from '../../text/urls.js';
import { ownBaseUrl } from './config.js';
import type { Entry } from './entry.js';
import { isHtmlName } from './permalinks.js';
import { isServed, urlOfPath } from './queries.js';
import { asPrefix, textAt } from './values.js';
import type { JekyllView } from './view.js';

/** A path from the root of the site, without the prefix under which Jekyll would have served it. */
function withoutBase(view: JekyllView, path: string): string {
  const prefixes = [view.address().baseurl, textAt(view.config.values, 'baseurl')].map(
    (each) => `/${asPrefix(each)}`,
  );
  const prefix = prefixes.find((each) => each !== '/' && `${path}/`.replace(/[?#].*/s, '/').startsWith(each));
  return path.slice(prefix ? prefix.length - 1 : 0).replace(/^\/+/, '');
}

/** `root` is the path to the site's root, for the 404 page, which is served at other addresses. */
export async function makeLinksRelative(
  view: JekyllView,
  text: string,
  name: string,
  root?: string,
): Promise<string> {
  const linkTo = linkerFrom({ output: name, root });
  if (name.endsWith('.css'))
    return text.replace(
      /(url\(\s*["']?)(\/(?!\/)[^\s"')]*)/g,
      (_, start, path) => start + linkTo(withoutBase(view, path)),
    );
  if (!isHtmlName(name) || /<base\s[^<>]*href/i.test(text)) return text;

  const homes = [view.absoluteUrl('/'), ownBaseUrl(view.config.values) ?? ''].map((home) =>
    home.replace(/^https?:/, ''),
  );
  return rewriteLinks(text, async (href, _raw, tag) => {
    if (/^\/(?!\/)/.test(href)) return linkTo(withoutBase(view, href));
    const bare = href.replace(/^https?:/, '').replace(/^\/\/[^/?#]*$/, '$&/');
    const home = homes.find((each) => each.startsWith('//') && `${bare}/`.startsWith(each));
    if (!home) return href;
    const url = bare.slice(home.length).replace(/^\/+/, '');
    const path = decodePath(url.replace(/[?#].*/s, '')) ?? '';
    // A canonical address and a feed's stay absolute. The host may also have other sites, beside this one.
    const isKept = tag === 'link' && !/\.(?!html?$|xml$)\w+$/.test(path);
    return !isKept && (await view.context.derive(isServed, path)) ? linkTo(url) : href;
  });
}

/** jekyll-relative-links: a Markdown link to a source file leads to that file's page. */
export const linkToSource =
  (view: JekyllView, { path }: Entry) =>
  async (href: string): Promise<string> => {
    const link = parseLocalLink(path, href);
    const url = link && /\.\w+$/.test(link.path) && (await view.context.derive(urlOfPath, link.path));
    return url ? view.relativeUrl(url) + link.suffix : href;
  };
