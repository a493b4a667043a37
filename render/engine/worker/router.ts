import { Problem } from '../../../storage/problem.js';
import { decodePath, encodePath, isHidden, urlOf } from '../../markup/urls.js';
import type { Dialect, Route, SiteContext } from '../dialect.js';
import {
  isPattern,
  isRedirection,
  REDIRECTS_FILE,
  type Redirect,
  redirects,
  targetOf,
} from '../redirects.js';
import type { Watchdog } from './watchdog.js';

export interface Found {
  name: string;
  route: Route;
  status: number;
  /** Whether endless other paths lead to the same kind of answer. */
  isOneOfMany?: boolean;
}

const FOLDER_PAGES = ['index.html', 'index.htm'];

const isServable = (name: string): boolean =>
  !isHidden(name) && !name.split('/').includes('') && name.toLowerCase() !== REDIRECTS_FILE;

/** Takes URL paths and outputs' names to routes, by the rules that are common to all dialects. */
export class Router {
  readonly #dialect: Dialect;
  readonly #site: SiteContext;
  readonly #watchdog: Watchdog;

  constructor(dialect: Dialect, site: SiteContext, watchdog: Watchdog) {
    this.#dialect = dialect;
    this.#site = site;
    this.#watchdog = watchdog;
  }

  /** What is at a decoded URL path. */
  async find(path: string): Promise<Found | undefined> {
    const own = await this.#content(path);
    for (const rule of await this.#site.derive(redirects, null)) {
      const to = own && !rule.isForced ? undefined : targetOf(rule, path);
      if (to === undefined) continue;
      const { status } = rule;
      const isOneOfMany = isPattern(rule) || path.includes('//');
      if (isRedirection(status))
        return { name: path.slice(1), route: { kind: 'redirect', to, status }, status, isOneOfMany };
      const shown = decodePath(to.replace(/[?#].*/, '')) ?? '';
      const found = (await this.#first([shown.slice(1)])) ?? (await this.#first(pagesOf(shown)));
      if (found) return { ...found, status, isOneOfMany };
    }
    return own;
  }

  /** Every output of an export, in order. A redirect from one fixed address is among them. */
  async names(): Promise<string[]> {
    const names = new Set<string>();
    for await (const name of this.#dialect.names(this.#site)) {
      this.#watchdog.begin();
      if (isServable(name)) names.add(name);
    }
    for (const name of names) {
      const path = foldersOf(name).find((folder) => names.has(folder));
      if (path) throw new Problem('invalid', `it cannot be both a file and the folder of ${name}`, { path });
    }
    for (const rule of await this.#site.derive(redirects, null)) {
      const name = exportedName(rule);
      if (name && isServable(name) && !foldersOf(name).some((folder) => names.has(folder))) names.add(name);
    }
    return [...names].sort();
  }

  /** The route of one of `names`. */
  async routeOf(name: string): Promise<Route> {
    const own = await this.#first([name]);
    const rule = (await this.#site.derive(redirects, null)).find(
      (each) => (each.isForced || !own) && exportedName(each) === name,
    );
    if (rule) return { kind: 'redirect', to: rule.to, status: rule.status };
    if (!own) throw new Error(`${urlOf(name)} is listed, but does not resolve`);
    return own.route;
  }

  async #content(path: string): Promise<Found | undefined> {
    if (path.endsWith('/')) return this.#first(pagesOf(path));
    const file = await this.#first([path.slice(1)]);
    const below = file ? undefined : await this.#first(pagesOf(path));
    if (!below || below.route.kind === 'redirect') return file ?? below;
    return { ...below, route: { kind: 'redirect', to: `${encodePath(path)}/`, status: 301 } };
  }

  async #first(names: string[]): Promise<Found | undefined> {
    for (const name of names.filter(isServable)) {
      this.#watchdog.begin();
      const route = await this.#dialect.resolve(this.#site, name);
      if (route) return { name, route, status: 200 };
    }
    return undefined;
  }
}

const pagesOf = (folder: string): string[] =>
  FOLDER_PAGES.map((page) => `${folder.replace(/\/$/, '')}/${page}`.slice(1));
const foldersOf = (name: string): string[] =>
  Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));

/** Only a page can stand in for a redirect on a static host. */
function exportedName(rule: Redirect): string | undefined {
  if (!isRedirection(rule.status) || isPattern(rule)) return undefined;
  const path = rule.from.join('/');
  if (/\.html?$/.test(path)) return path;
  return /\.\w+$/.test(path) ? undefined : [...rule.from, 'index.html'].join('/');
}
