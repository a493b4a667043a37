/** What a site's configuration and its sections hand down to the pages below them. */

import type { Data, Table } from '../../text/data/data.js';
import { asList, asTable, asText, dig, entriesOf, isTable, tableOf } from '../../text/data/data.js';
import { matchesGlob } from '../../text/patterns.js';
import type { HugoPage, Kind, Target } from './model.js';

export const KINDS: Kind[] = ['home', 'section', 'taxonomy', 'term', 'page'];

export const isKind = (name: string): name is Kind => KINDS.includes(name as Kind);

export function readTarget(stated: Data): Target {
  const { path, kind, lang, environment } = asTable(stated);
  const languages = asList(lang ?? dig(stated, 'sites.matrix.languages'));
  return {
    path: asText(path),
    kind: asText(kind),
    language: languages.length > 0 ? `{${languages}}` : undefined,
    environment: asText(environment),
  };
}

export function isTargeted(page: Pick<HugoPage, 'path' | 'kind' | 'language'>, target: Target): boolean {
  const matches = (glob: string | undefined, value: string): boolean =>
    !glob || matchesGlob(glob, value, { ignoresCase: true });
  return (
    matches(target.path, `/${page.path.replaceAll(' ', '-')}`) &&
    matches(target.kind, page.kind) &&
    matches(target.language, page.language) &&
    matches(target.environment, 'production')
  );
}

/** The front matter that `cascades` give a page. They come nearest first, and the first to set a key wins. */
export function inherit(page: HugoPage, cascades: Data[]): Table {
  const values: [string, Data][] = [];
  for (const rule of cascades.flat().filter(isTable).reverse()) {
    if (isTargeted(page, readTarget(rule.target ?? rule._target)))
      values.push(...entriesOf(rule.params), ...entriesOf(rule));
  }
  return tableOf(values);
}
