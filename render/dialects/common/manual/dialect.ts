import { Problem } from '../../../../common/problem.js';
import type { Dialect, Route, RoutingContext } from '../../../contract/dialect.js';
import { renderRoute } from '../../../contract/dialect.js';
import { defineRule } from '../../../contract/rule.js';
import { definePictures } from '../../../generators/pictures/pictures.js';
import { defineSearch } from '../../../generators/search/search.js';
import { errorRoute } from '../../../site/failures.js';
import { reportFutureDates } from '../../../site/future-dates.js';
import { hidingRules } from '../../../site/hidden-pages.js';
import { isLanguage, settingsFile } from '../../../site/settings-file.js';
import { asText } from '../../../text/data/fields.js';
import { isWebUrl } from '../../../text/urls.js';
import { BodyLinker, defineBodyRule } from './body.js';
import type { ManualCatalog } from './catalog.js';
import { defineCatalogIndex } from './catalog.js';
import type { FrameEntry, FrameInput } from './frame.js';
import { renderFrame, THEME_FILES, themeFile } from './frame.js';
import type { ManualPage, ManualReader, ManualSettings } from './model.js';
import { defineSyndicationRule, syndicatedPages } from './syndication.js';

const NOT_FOUND = '404.html';

/** Makes a dialect of a reader of one tool's conventions. Call it at a module's top level, since it defines rules. */
export function defineManualDialect<Settings extends ManualSettings>(
  reader: ManualReader<Settings>,
): Dialect {
  const settingsRule = defineRule(`${reader.name}/settings`, async (context, _: null): Promise<Settings> => {
    const own = await reader.loadSettings(context);
    const {
      title = own.title,
      description = own.description,
      baseUrl = own.baseUrl,
      language = own.language,
      values,
    } = await context.derive(settingsFile, null);
    const isUsable = language !== undefined && isLanguage(language);
    return {
      ...own,
      title,
      description,
      baseUrl: baseUrl && isWebUrl(baseUrl) ? baseUrl : undefined,
      language: isUsable ? language.replace('_', '-') : undefined,
      logo: asText(values.logo) ?? own.logo,
    };
  });
  const catalogIndex = defineCatalogIndex(reader);
  const bodyRule = defineBodyRule(reader, settingsRule);
  const syndicationRule = defineSyndicationRule(reader.name, bodyRule);
  const pageRule = defineRule(`${reader.name}/page`, async (context, input: FrameInput) =>
    renderFrame(context, await context.derive(settingsRule, null), bodyRule, pictures, input),
  );
  const pictures = definePictures(reader.name, async (context, name) => {
    const source = (await open(context)).catalog.files.get(name);
    return source ? { kind: 'file', source } : undefined;
  });
  const search = defineSearch({
    dialect: reader.name,
    open: async (context) => (await open(context)).catalog,
    list: ({ bySource }) =>
      [...bySource].flatMap(([source, page]) =>
        page.name === NOT_FOUND ? [] : { name: page.name, title: page.title || 'Home', source },
      ),
    renderBody: async (context, { source }) => (await context.derive(bodyRule, { source })).html,
  });

  async function open(
    context: RoutingContext,
  ): Promise<{ settings: Settings; catalog: ManualCatalog; base?: string }> {
    const settings = await context.derive(settingsRule, null);
    const catalog = await context.index(catalogIndex, {
      settings,
      hiding: await context.derive(hidingRules, null),
    });
    return { settings, catalog, base: context.baseUrl(settings.baseUrl) };
  }

  async function pageRoute(context: RoutingContext, page: ManualPage, root?: string): Promise<Route> {
    const { settings, catalog } = await open(context);
    const { name, title, source, description, created, createdOffset, terms } = page;
    const toEntry = ({ name, title, created, createdOffset }: ManualPage): FrameEntry => ({
      name,
      title,
      created,
      createdOffset,
    });
    try {
      const body = source
        ? await new BodyLinker(context, bodyRule, catalog, settings.root).link(page)
        : undefined;
      const around = { ...catalog.navigation.locate(name), hasFeed: catalog.dated.length > 0, root };
      const lists = {
        entries: page.entries?.map(toEntry),
        backlinks: catalog.backlinksTo(page).map(toEntry),
      };
      return renderRoute(
        pageRule,
        { name, title, description, created, createdOffset, terms, body, ...around, ...lists },
        source,
      );
    } catch (error) {
      if (!(error instanceof Problem && error.isUserError) || error.code === 'render-limit') throw error;
      return errorRoute(error.toDiagnostic(source));
    }
  }

  return {
    validate: async (context) => void (await context.derive(settingsRule, null)),
    buildTarget: async () => ({ folder: reader.buildFolder, canOverwrite: false }),

    async resolve(context, name) {
      if (THEME_FILES().has(name)) return renderRoute(themeFile, name);
      const generated = (await search.resolve(context, name)) ?? (await pictures.resolve(context, name));
      if (generated) return generated;
      const { settings, catalog, base } = await open(context);
      const [page, source, to] = [
        catalog.pages.get(name),
        catalog.files.get(name),
        catalog.redirects.get(name),
      ];
      if (source && !page?.source) return { kind: 'file', source };
      if (page) return pageRoute(context, page);
      if (to) return { kind: 'redirect', to, status: 301 };
      const pages = base && syndicatedPages(catalog, name);
      const { title, description, language } = settings;
      return base && pages
        ? renderRoute(syndicationRule, { file: name, base, site: { title, description, language }, pages })
        : undefined;
    },

    async *names(context) {
      const { catalog, base } = await open(context);
      for (const names of [THEME_FILES(), catalog.pages, catalog.files, catalog.redirects])
        yield* names.keys();
      yield* await search.names(context);
      yield* ['sitemap.xml', 'rss.xml', 'index.xml'].filter((file) => base && syndicatedPages(catalog, file));
    },

    findPage: async (context, path) => {
      const { settings, catalog } = await open(context);
      return catalog.bySource.get(settings.root + path)?.name;
    },

    async notFound(context, root) {
      const { catalog } = await open(context);
      const source = catalog.files.get(NOT_FOUND);
      return source
        ? { kind: 'file', source }
        : pageRoute(
            context,
            catalog.pages.get(NOT_FOUND) ?? { name: NOT_FOUND, title: 'Page not found' },
            root,
          );
    },

    async inspect(context) {
      const { catalog } = await open(context);
      for (const diagnostic of catalog.diagnostics) context.report(diagnostic);
      await reportFutureDates(
        context,
        catalog.dated.map(({ source, created }) => ({ source: source as string, created })),
      );
    },
  };
}
