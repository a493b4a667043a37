/** Runs Liquid with a site's variables, tags and filters. */

import { Problem } from '../../../common/problem.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { FILTERS } from '../../templates/liquid/filters/all.js';
import { Scope } from '../../templates/liquid/scope.js';
import { type Hash, hashOf, type Value } from '../../templates/liquid/values.js';
import { readField } from './entry.js';
import { siteFilters } from './filters.js';
import { PAGINATOR } from './pagination.js';
import { embedTags } from './plugins/embeds.js';
import { seoTag } from './plugins/seo.js';
import { entryById } from './queries.js';
import { jekyllSettings } from './settings.js';
import { SiteDrop } from './site-drop.js';
import { includedFile } from './sources.js';
import { type CachedIncludeRule, fileTags, renderInclude } from './tags.js';
import { SiteView } from './view.js';

const JEKYLL = hashOf({ version: '4.3.1', environment: 'production' });

export async function openView(
  context: RenderContext,
  id: string | undefined,
  loadText: SiteView['loadText'],
): Promise<SiteView> {
  const own = id === undefined ? undefined : await context.derive(entryById, id);
  if (own === null) throw new Problem('invalid', 'the page is not in the site');
  return new SiteView(context, await context.derive(jekyllSettings, null), own, loadText);
}

/** Gives a function that starts a scope. Each template has its own, so what one assigns is not seen by its layout. */
export function prepareScopes(
  view: SiteView,
  onUnknown?: (name: string) => void,
): (variables?: Hash) => Scope {
  const { context, own, now } = view;
  const globals = hashOf({ site: new SiteDrop(view), jekyll: JEKYLL });
  if (own) globals.set('page', view.entry(own.id)).set('paginator', view.restore(readField(own, PAGINATOR)));
  const filters = new Map([...Object.entries(FILTERS), ...siteFilters(view)]);
  const tags = new Map([...fileTags(view, cachedInclude), ...embedTags(view), ['seo', seoTag(view)]]);
  return (variables) => {
    const lookUp = (name: string): Value =>
      variables?.get(name) ?? globals.get(name) ?? onUnknown?.(name) ?? undefined;
    return new Scope({ context, now, timeZone: now.zone, filters, tags, lookUp });
  };
}

const cachedInclude: CachedIncludeRule = defineRule(
  'jekyll/cached-include',
  async (context, { name, parameters }) => {
    const unknown = new Set<string>();
    // Which form of a page's text is meant depends on the page that asks, so such an include is not shared.
    const view = await openView(context, undefined, async () => unknown.add('site') && '');
    const scope = prepareScopes(view, (variable) => void unknown.add(variable))();
    const html = await renderInclude(
      view,
      scope,
      name,
      await context.derive(includedFile, name),
      view.restore(parameters),
    );
    return { html, unknown: [...unknown] };
  },
);
