/** Puts a site's documents and pages in the order in which Jekyll renders them. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import type { Arrangement, Library } from '../../site/library.js';
import type { StaticFile } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import { toLiquid } from '../../templates/liquid/data.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { compare, isNil, toInteger, type Value } from '../../templates/liquid/values.js';
import { groupOf, PAGES } from '../../templates/view.js';
import { type Data, dig, entriesOf, readKey } from '../../text/data/data.js';
import type { JekyllConfig } from './config.js';
import type { Entry, JekyllPage } from './entry.js';
import { withPaginators } from './pagination.js';
import { isHtmlName, urlToOutput } from './permalinks.js';
import { textsAt, valueAt } from './values.js';

export type JekyllLibrary = Library<JekyllConfig, JekyllPage>;

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function arrange(
  all: JekyllPage[],
  { config, report }: Arranging<JekyllConfig>,
  files: StaticFile[],
): Arrangement<JekyllPage> {
  const inGroup = (group: string): JekyllPage[] => all.filter(({ id }) => groupOf(id) === group);
  const collections = new Map(
    entriesOf(config.structure.collections).map(([label, settings]) => [
      label,
      sortDocuments(inGroup(label), settings),
    ]),
  );
  const byName = inGroup(PAGES).sort((a, b) => byText(posix.basename(a.path), posix.basename(b.path)));
  const posts = collections.get('posts')?.toReversed() ?? [];
  const pages = [...[...collections.values()].flat(), ...withPaginators(byName, posts, config)];

  const owners = new Map<string, Entry>();
  for (const entry of [...(files as Entry[]), ...pages]) {
    const rival = entry.output && owners.get(entry.output);
    if (rival)
      report(
        warning(`${entry.source} is also at ${entry.url}, and is the one shown`, { path: rival.source }),
      );
    owners.set(entry.output, entry);
  }
  const redirects = new Map(
    listRedirectsFrom(pages, config).map(({ output, to }) => [output, escapeUri(to)]),
  );
  return { pages, collections, redirects };
}

/** `limit_posts` keeps only the newest of the posts that are published. */
export function withoutOldPosts(pages: JekyllPage[], { config }: Arranging<JekyllConfig>): JekyllPage[] {
  const limit = toInteger(valueAt(config.values, 'limit_posts'));
  if (limit <= 0) return pages;
  const posts = pages.filter(({ id }) => groupOf(id) === 'posts');
  const old = new Set(sortDocuments(posts, undefined).slice(0, -limit));
  return pages.filter((page) => !old.has(page));
}

/** By `sort_by` or `order`, then oldest first, then by path. */
function sortDocuments(documents: JekyllPage[], settings: Data): JekyllPage[] {
  const key = dig(settings, 'sort_by');
  const order = textsAt(settings, 'order');
  const rank = ({ path, params, fields }: JekyllPage): Value => {
    if (typeof key === 'string') return toLiquid(readKey(fields, key) ?? readKey(params, key));
    const at = order.findIndex((inner) => path.endsWith(`/${inner}`));
    return at === -1 ? null : at;
  };
  return documents
    .map((document) => ({
      document,
      rank: rank(document),
      time: document.published?.time ?? Number.MAX_SAFE_INTEGER,
    }))
    .sort(
      (a, b) =>
        Number(isNil(a.rank)) - Number(isNil(b.rank)) ||
        compare(a.rank, b.rank) ||
        a.time - b.time ||
        byText(a.document.path, b.document.path),
    )
    .map(({ document }) => document);
}

/** What jekyll-redirect-from makes of each page's `redirect_from`. `from` and `to` are URLs. */
export function listRedirectsFrom(
  pages: JekyllPage[],
  { structure }: JekyllConfig,
): { output: string; from: string; to: string }[] {
  const originals = structure.plugins.includes('redirect-from')
    ? pages.filter(({ id }) => !/#\d+$/.test(id))
    : [];
  return originals.flatMap(({ params, url }) =>
    textsAt(params, 'redirect_from').map((from) => ({
      output: urlToOutput(from, isHtmlName(from) ? '' : '.html'),
      from: from.replace(/^\/?/, '/'),
      to: url,
    })),
  );
}
