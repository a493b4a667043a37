/** Runs Liquid with a site's variables, tags and filters. */

import { defineRule } from '../../contract/rule.js';
import { FILTERS } from '../../templates/liquid/filters/all.js';
import { Scope } from '../../templates/liquid/scope.js';
import { type Hash, hashOf, type Value } from '../../templates/liquid/values.js';
import { siteFilters } from './filters.js';
import { PAGINATOR } from './pagination.js';
import { embedTags } from './plugins/embeds.js';
import { seoTag } from './plugins/seo.js';
import { SiteDrop } from './site-drop.js';
import { includedFile } from './sources.js';
import { type CachedIncludeRule, fileTags, renderInclude } from './tags.js';
import { type JekyllView, openView } from './view.js';

const JEKYLL = hashOf({ version: '4.3.1', environment: 'production' });

/** Gives a function that starts a scope. Each template has its own, so what one assigns is not seen by its layout. */
export function prepareScopes(
  view: JekyllView,
  onUnknown?: (name: string) => void,
): (variables?: Hash) => Scope {
  const { context, own, now } = view;
  const globals = hashOf({ site: new SiteDrop(view), jekyll: JEKYLL });
  if (own) globals.set('page', view.page(own.id)).set('paginator', view.toLiquid(own.fields[PAGINATOR]));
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
      view.toLiquid(parameters),
    );
    return { html, unknown: [...unknown] };
  },
);
