import { Problem } from '../../../common/problem.js';
import type { Dialect, Route, RoutingContext } from '../../contract/dialect.js';
import { decodePath, encodePath, isHidden, outputUrl } from '../../text/urls.js';
import {
  applyRedirect,
  isPattern,
  isRedirection,
  REDIRECTS_FILE,
  type Redirect,
  redirects,
} from './redirects.js';
import type { Watchdog } from './watchdog.js';

export interface RouteMatch {
  name: string;
  route: Route;
  status: number;
  /** True if a wildcard rule matched, as it would for endless other paths. */
  isCatchAll?: boolean;
}

const FOLDER_PAGES = ['index.html', 'index.htm'];

const isServable = (name: string): boolean =>
  !isHidden(name) && !name.split('/').includes('') && name.toLowerCase() !== REDIRECTS_FILE;

/** Finds the route for a URL path or an output name: index pages, trailing slashes and `_redirects`. */
export class Router {
  readonly #dialect: Dialect;
  readonly #context: RoutingContext;
  readonly #watchdog: Watchdog;

  constructor(dialect: Dialect, context: RoutingContext, watchdog: Watchdog) {
    this.#dialect = dialect;
    this.#context = context;
    this.#watchdog = watchdog;
  }

  /** What is at a decoded URL path. */
  async find(path: string): Promise<RouteMatch | undefined> {
    const own = await this.#content(path);
    for (const rule of await this.#context.derive(redirects, null)) {
      const to = own && !rule.isForced ? undefined : applyRedirect(rule, path);
      if (to === undefined) continue;
      const { status } = rule;
      const isCatchAll = isPattern(rule) || path.includes('//');
      if (isRedirection(status))
        return { name: path.slice(1), route: { kind: 'redirect', to, status }, status, isCatchAll };
      const shown = decodePath(to.replace(/[?#].*/, '')) ?? '';
      const found = (await this.#first([shown.slice(1)])) ?? (await this.#first(indexNames(shown)));
      if (found) return { ...found, status, isCatchAll };
    }
    return own;
  }

  /** Every output of an export, in order. A redirect from one fixed address is among them. */
  async names(): Promise<string[]> {
    const names = new Set<string>();
    for await (const name of this.#dialect.names(this.#context)) {
      this.#watchdog.begin();
      if (isServable(name)) names.add(name);
    }
    for (const name of names) {
      const path = parentFolders(name).find((folder) => names.has(folder));
      if (path) throw new Problem('invalid', `it cannot be both a file and the folder of ${name}`, { path });
    }
    for (const rule of await this.#context.derive(redirects, null)) {
      const name = exportedName(rule);
      if (name && isServable(name) && !parentFolders(name).some((folder) => names.has(folder)))
        names.add(name);
    }
    return [...names].sort();
  }

  /** The route for an output name that `names` returned. */
  async findRoute(name: string): Promise<Route> {
    const own = await this.#first([name]);
    const rule = (await this.#context.derive(redirects, null)).find(
      (each) => (each.isForced || !own) && exportedName(each) === name,
    );
    if (rule) return { kind: 'redirect', to: rule.to, status: rule.status };
    if (!own) throw new Error(`${outputUrl(name)} is listed, but does not resolve`);
    return own.route;
  }

  async #content(path: string): Promise<RouteMatch | undefined> {
    if (path.endsWith('/')) return this.#first(indexNames(path));
    const file = await this.#first([path.slice(1)]);
    const below = file ? undefined : await this.#first(indexNames(path));
    if (!below || below.route.kind === 'redirect') return file ?? below;
    return { ...below, route: { kind: 'redirect', to: `${encodePath(path)}/`, status: 301 } };
  }

  async #first(names: string[]): Promise<RouteMatch | undefined> {
    for (const name of names.filter(isServable)) {
      this.#watchdog.begin();
      const route = await this.#dialect.resolve(this.#context, name);
      if (route) return { name, route, status: 200 };
    }
    return undefined;
  }
}

const indexNames = (folder: string): string[] =>
  FOLDER_PAGES.map((page) => `${folder.replace(/\/$/, '')}/${page}`.slice(1));
const parentFolders = (name: string): string[] =>
  Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));

/**
 * The output name of the page that stands for a redirect in an export. Wildcards and non-HTML paths have
 * none.
 */
function exportedName(rule: Redirect): string | undefined {
  if (!isRedirection(rule.status) || isPattern(rule)) return undefined;
  const path = rule.from.join('/');
  if (/\.html?$/.test(path)) return path;
  return /\.\w+$/.test(path) ? undefined : [...rule.from, 'index.html'].join('/');
}
