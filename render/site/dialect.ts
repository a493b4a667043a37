/** Turns a reader into what the engine knows: a dialect, which routes each output. */

import type { Dialect, Route } from '../contract/dialect.js';
import type { RenderContext } from '../contract/rule.js';
import { loadConfig, registerReader } from './config.js';
import { errorRoute } from './failures.js';
import { reportFutureDates } from './future-dates.js';
import { type Library, perLibrary } from './library.js';
import { findOutput } from './link-targets.js';
import { reportMissingAddress } from './missing-address.js';
import { openLibrary } from './open-library.js';
import { NOT_FOUND, type Page } from './page.js';
import type { Reader, SiteGenerator } from './reader.js';
import type { SiteConfig } from './settings.js';

/** Call it at a module's top level, since the shared rules find the reader by its name. */
export function defineDialect<Config extends SiteConfig, P extends Page>(own: Reader<Config, P>): Dialect {
  const reader = own as unknown as Reader;
  registerReader(reader);
  const generators = reader.generators.map((each) => ({ ...each, outputs: perLibrary(each.outputs) }));

  const activeGenerators = (context: RenderContext, { config }: Library): SiteGenerator[] =>
    generators.filter(({ needsBaseUrl }) => !needsBaseUrl || context.baseUrl(config.settings.baseUrl));

  function routeContent(library: Library, name: string, root?: string): Route | undefined {
    const page = library.pageAt.get(name);
    const file = library.fileAt.get(name);
    if (file && (reader.prefersFiles || !page?.source))
      return reader.routeFile?.(file) ?? { ...file, kind: 'file' };
    const to = page ? page.redirectTo : library.redirectAt.get(name);
    if (to) return { kind: 'redirect', to, status: 301 };
    return page?.error ? errorRoute(page.error) : page && reader.route(page, library, root);
  }

  return {
    validate: async (context) => void (await loadConfig(context)),
    buildTarget: async () => ({ folder: reader.buildFolder, canOverwrite: false }),

    async resolve(context, name) {
      const library = await openLibrary(context);
      const root = name === NOT_FOUND ? basePath(context, library) : undefined;
      const content = routeContent(library, name, root);
      if (content) return content;
      for (const { outputs, resolve } of activeGenerators(context, library)) {
        const route = outputs(library).get(name)?.() ?? (await resolve?.(context, name));
        if (route) return route;
      }
      return undefined;
    },

    async *names(context) {
      const library = await openLibrary(context);
      const generated = activeGenerators(context, library).map(({ outputs }) => outputs(library));
      for (const outputs of [library.pageAt, library.fileAt, library.redirectAt, ...generated])
        yield* outputs.keys();
    },

    async findPage(context, path) {
      const library = await openLibrary(context);
      const output = findOutput(library, library.config.structure.root + path);
      return output && library.pageAt.has(output) ? output : undefined;
    },

    async notFound(context, root) {
      const library = await openLibrary(context);
      const own = routeContent(library, NOT_FOUND, root);
      return own ?? (reader.notFoundPage && reader.route(reader.notFoundPage, library, root));
    },

    async inspect(context) {
      const { warnings } = await loadConfig(context);
      const library = await openLibrary(context);
      for (const diagnostic of [...warnings, ...library.diagnostics]) context.report(diagnostic);
      await reportFutureDates(context, library.listed);
      const { baseUrl, hasFeeds } = library.config.settings;
      const needsAddress = hasFeeds !== false && generators.some(({ needsBaseUrl }) => needsBaseUrl);
      if (needsAddress) reportMissingAddress(context, library.listed, context.baseUrl(baseUrl));
    },
  };
}

/** A static host serves an exported 404 page at any depth, so its links start from the host's root. */
function basePath(context: RenderContext, { config }: Library): string {
  const base = context.baseUrl(config.settings.baseUrl);
  return base ? new URL(base).pathname.slice(0, -1) : '';
}
