/** The filters that need a site. */

import { renderKramdown } from '../../markup/markdown/kramdown/render.js';
import { smartify } from '../../markup/markdown/kramdown/typography.js';
import { PageDrop } from '../../templates/liquid/data.js';
import type { Filter } from '../../templates/liquid/scope.js';
import { isNil, toText } from '../../templates/liquid/values.js';
import { compiledSass } from './sass.js';
import type { JekyllView } from './view.js';

export function siteFilters(view: JekyllView): [string, Filter][] {
  const { kramdown } = view.config;
  const onUrl =
    (convert: (url: string) => string): Filter =>
    (input) =>
      isNil(input) ? input : convert(toText(input instanceof PageDrop ? input.get('url') : input));
  const sass = (isIndented: boolean): Filter =>
    function (input) {
      return view.read(compiledSass, {
        path: this.sources.at(-1)?.path ?? '',
        text: toText(input),
        line: 1,
        isIndented,
      }).css;
    };
  return Object.entries<Filter>({
    relative_url: onUrl((url) => view.relativeUrl(url)),
    absolute_url: onUrl((url) => view.absoluteUrl(url)),
    strip_index: onUrl((url) => url.replace(/\/index\.html?$/, '/')),
    markdownify: (input) => markdownify(view, toText(input)),
    smartify: (input) => toText(input).replace(/(?<=^|>)[^<]+/g, (text) => smartify(text, kramdown.quotes)),
    sassify: sass(true),
    scssify: sass(false),
  });
}

export const markdownify = (view: JekyllView, text: string): string =>
  view.loader.get(`markdownify ${text}`, () => renderKramdown(text, view.config.kramdown));
