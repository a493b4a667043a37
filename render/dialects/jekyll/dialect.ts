/** A Jekyll site, as Jekyll and GitHub Pages' plugins would build it. */

import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import type { RenderContext } from '../../contract/rule.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { outputUrl } from '../../text/urls.js';
import { openCatalog } from './catalog.js';
import { type Entry, entryGroup, FILES } from './entry.js';
import { jekyllPage } from './page.js';
import { generatedRoutes } from './plugins/generated.js';
import { asPrefix, jekyllSettings, listSettingsWarnings } from './settings.js';
import { dig, restoreShared } from './stored.js';

const NOT_FOUND = '404.html';

export const dialect: Dialect = {
  validate: async (context) => void (await context.derive(jekyllSettings, null)),
  findTheme: async (context) => (await context.derive(jekyllSettings, null)).theme?.remote,
  buildTarget: async () => ({ folder: '_site', canOverwrite: false }),

  async resolve(context, name) {
    const route = await findRoute(context, name);
    // Scripts, and links from elsewhere, still use the prefix that the site had.
    const prefix = await readPrefix(context);
    if (
      route ||
      !prefix ||
      !name.startsWith(prefix) ||
      !(await findRoute(context, name.slice(prefix.length)))
    )
      return route;
    return { kind: 'redirect', to: `/${outputUrl(name.slice(prefix.length))}`, status: 302 };
  },

  async *names(context) {
    const catalog = await openCatalog(context);
    for (const names of [
      catalog.byName,
      catalog.redirects,
      generatedRoutes(catalog, await context.derive(jekyllSettings, null)),
    ])
      yield* names.keys();
  },

  unlistedFolders: async (context) => [await readPrefix(context)].filter(Boolean),
  findPage: async (context, path) => (await openCatalog(context)).byPath.get(path)?.name,

  async notFound(context, root) {
    const entry = (await openCatalog(context)).byName.get(NOT_FOUND);
    return entry && entryRoute(entry, root);
  },

  async inspect(context) {
    for (const each of [
      ...(await listSettingsWarnings(context)),
      ...(await openCatalog(context)).diagnostics,
    ])
      context.report(each);
  },
};

const readPrefix = async (context: RenderContext): Promise<string> =>
  asPrefix(dig(restoreShared((await context.derive(jekyllSettings, null)).config), 'baseurl'));

async function findRoute(context: RoutingContext, name: string): Promise<Route | undefined> {
  const catalog = await openCatalog(context);
  const [entry, redirect] = [catalog.byName.get(name), catalog.redirects.get(name)];
  if (redirect) return { kind: 'redirect', to: escapeUri(redirect.to), status: 301 };
  if (!entry) return generatedRoutes(catalog, await context.derive(jekyllSettings, null)).get(name)?.();
  // A static host serves an exported 404 page at any depth, so its links start from the host's root.
  return entryRoute(
    entry,
    name === NOT_FOUND ? new URL(context.baseUrl() ?? 'http://host/').pathname.slice(0, -1) : undefined,
  );
}

const entryRoute = ({ id, source }: Entry, root?: string): Route =>
  entryGroup(id) === FILES ? { kind: 'file', source } : renderRoute(jekyllPage, { id, root }, source);
