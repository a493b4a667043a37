/** The pages of a kagami, vienna or UNK site. Their own templates decide everything else, so they need no library. */

import type { Diagnostic } from '../../../common/problem.js';
import type { Route, RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import type { RenderContext, Reporter, Rule } from '../../contract/rule.js';
import type { FeedItem } from '../../generators/feeds/feed.js';
import { loadFeedItems } from '../../generators/feeds/items.js';
import { settleAddresses } from '../../site/addresses.js';
import { reportFutureDates } from '../../site/future-dates.js';
import { createVisibilityTest, hidingRules } from '../../site/hiding-rules.js';
import { reportMissingAddress } from '../../site/missing-address.js';
import type { Page } from '../../site/page.js';
import type { Redirect } from '../../site/redirects-file.js';
import type { PageDate } from '../../text/data/dates.js';
import { decodeText } from '../../text/encoding.js';
import type { SourceText } from '../../text/source-text.js';
import { outputUrl } from '../../text/urls.js';

export type ClassicPage = Page & { source: string };

export interface Catalog {
  /** By output, in the order of their sources. */
  pages: Map<string, ClassicPage>;
  /** The pages that `_redirects` does not hide. */
  listed: ClassicPage[];
  diagnostics: Diagnostic[];
}

/** Gives the function that loads a dialect's catalog. Files among `templates` are no pages. */
export function defineCatalog(
  name: string,
  matches: (path: string) => boolean,
  describe: (source: SourceText, timeZone: string, report: Reporter) => ClassicPage,
): (context: RoutingContext, timeZone?: string, templates?: string[]) => Promise<Catalog> {
  const index: MetadataIndex<Options, [ClassicPage, Diagnostic[]], Catalog> = {
    name: `${name}/catalog`,
    matches: (path, { templates }) => matches(path) && !templates.includes(path),

    async extract({ path, read }, { timeZone }) {
      const diagnostics: Diagnostic[] = [];
      const report: Reporter = (each) => diagnostics.push(each);
      return [
        describe({ path, text: decodeText(await read(), path, report), line: 1 }, timeZone, report),
        diagnostics,
      ];
    },

    collect(metadata, { hiding }) {
      const diagnostics = metadata.flatMap(([, each]) => each);
      const described = metadata.map(([page]) => page);
      const pages = settleAddresses(described, '', (each) => diagnostics.push(each));
      const isVisible = createVisibilityTest(hiding);
      const listed = pages.filter(({ output }) => isVisible(output));
      return { pages: new Map(pages.map((page) => [page.output, page])), listed, diagnostics };
    },
  };
  return async (context, timeZone = 'UTC', templates = []) =>
    context.index(index, { timeZone, templates, hiding: await context.derive(hidingRules, null) });
}

interface Options {
  timeZone: string;
  templates: string[];
  hiding: Redirect[];
}

export async function reportCatalog(
  context: RoutingContext,
  { diagnostics, listed }: Catalog,
  baseUrl: string | undefined,
): Promise<void> {
  for (const diagnostic of diagnostics) context.report(diagnostic);
  await reportFutureDates(context, listed);
  reportMissingAddress(context, listed, baseUrl);
}

/** The dated pages, newest first. Those of one date stay in the order of their sources. */
export const datedPages = (pages: ClassicPage[]): (ClassicPage & { published: PageDate })[] =>
  pages
    .flatMap(({ published, ...page }) => (published ? { ...page, published } : []))
    .sort((a, b) => b.published.time - a.published.time);

/** The items of a feed of these pages. `summary` gives the opening words of one that has no description. */
export function feedItems(
  context: RenderContext,
  pages: ClassicPage[],
  base: string,
  summary: Rule<string, string>,
): Promise<FeedItem[]> {
  const entries = pages.flatMap(({ source, output, title, description, published, updated = published }) => {
    const loadSummary = async (): Promise<string> => description || context.derive(summary, source);
    return updated
      ? { title, url: base + outputUrl(output), published: updated.time, summary: loadSummary }
      : [];
  });
  return loadFeedItems(context, entries);
}

/** A route to the source file of this name, if there is one. */
export async function staticFile(context: RenderContext, name: string): Promise<Route | undefined> {
  return (await context.tree.kind(name)) === 'file' ? { kind: 'file', source: name } : undefined;
}
