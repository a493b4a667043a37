/** The tags that read other files of the site. */

import type { Rule } from '../../contract/rule.js';
import { fromLiquid } from '../../templates/liquid/data.js';
import { parseValue } from '../../templates/liquid/expressions.js';
import { renderLiquid } from '../../templates/liquid/render.js';
import { type HostTag, locateToken, type Scope } from '../../templates/liquid/scope.js';
import { type Hash, isNil, type Value } from '../../templates/liquid/values.js';
import { whenLoaded } from '../../templates/loading.js';
import type { Data } from '../../text/data/data.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';
import { urlOfPath, urlOfPost } from './queries.js';
import { includedFile, readIfPresent } from './sources.js';
import type { JekyllView } from './view.js';

const PARAMETER = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([\w.[\]'"-]+))/gs;
const FILE_NAME = /^((?:[^\s{]*\{\{.*?\}\})*\S*)(.*)/s;

export interface CachedInclude {
  html: string;
  /** The variables that it looked for outside itself. It may be shared only by callers that have none of them. */
  unknown: string[];
}

export type CachedIncludeRule = Rule<{ name: string; parameters: Data }, CachedInclude>;

export function fileTags(view: JekyllView, cachedInclude: CachedIncludeRule): [string, HostTag][] {
  const { context, config } = view;
  const include: HostTag = async (markup, scope) => {
    const { name, parameters } = await parseInclude(markup, scope);
    return renderInclude(view, scope, name, await context.derive(includedFile, name), parameters);
  };
  const link =
    (query: Rule<string, string | undefined>): HostTag =>
    async (markup, scope) => {
      const name = (await expand(markup, scope)).trim();
      const url = await context.derive(query, name.replace(/^\//, '').normalize('NFC'));
      if (url === undefined) throw new Error(`there is no ${name} to link to`);
      // GitHub Pages has Jekyll 3, whose sites add the baseurl themselves.
      return config.isOnPages ? url : view.relativeUrl(url);
    };
  return Object.entries<HostTag>({
    include,
    link: link(urlOfPath),
    post_url: link(urlOfPost),
    async include_relative(markup, scope) {
      const { name, parameters } = await parseInclude(markup, scope);
      const source = await readIfPresent(context, parentFolder(view.own?.source ?? '') + name);
      return renderInclude(view, scope, name, source, parameters);
    },
    async include_cached(markup, scope) {
      const { name, parameters } = await parseInclude(markup, scope);
      // Only the outermost is cached, since one that included itself would wait for its own result.
      const isShared = view.own && (await context.derive(includedFile, name));
      const shared = isShared
        ? await context.derive(cachedInclude, { name, parameters: fromLiquid(parameters, view.now.zone) })
        : undefined;
      return shared?.unknown.every((variable) => isNil(scope.lookUp(variable)))
        ? shared.html
        : include(markup, scope);
    },
  });
}

const expand = (text: string, scope: Scope): Promise<string> =>
  renderLiquid(scope, {
    ...locateToken(scope.sources.at(-1) as SourceText, scope.token),
    text,
  } as SourceText);

async function parseInclude(markup: string, scope: Scope): Promise<{ name: string; parameters?: Hash }> {
  const [, file = '', rest = ''] = FILE_NAME.exec(markup.trim()) ?? [];
  const pairs = await whenLoaded(() =>
    Array.from(rest.matchAll(PARAMETER), ([, key = '', double, single, variable]): [string, Value] => [
      key,
      double?.replaceAll('\\"', '"') ?? single?.replaceAll("\\'", "'") ?? parseValue(variable)(scope),
    ]),
  );
  return {
    name: (await expand(file, scope)).trim(),
    parameters: pairs.length > 0 ? new Map(pairs) : undefined,
  };
}

export async function renderInclude(
  view: JekyllView,
  scope: Scope,
  name: string,
  source: SourceText | null | undefined,
  parameters: Value,
): Promise<string> {
  if (source) return renderLiquid(scope, source, new Map(parameters ? [['include', parameters]] : []));
  if (!view.config.lacksTheme || !view.config.theme)
    throw new Error(`the included file ${name} is not in the site`);
  scope.warn(`the included file ${name} is not in the site, and may be its theme's`);
  return '';
}
