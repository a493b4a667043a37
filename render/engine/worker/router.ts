import type { Dialect, Route, RoutingContext } from '../../contract/dialect.js';
import { HEADERS_FILE } from '../../site/headers-file.js';
import type { RedirectMatch, RedirectTable } from '../../site/redirect-table.js';
import { isPattern, isRedirection, REDIRECTS_FILE, type Redirect } from '../../site/redirects-file.js';
import { decodePath, encodePath, isHidden, outputUrl } from '../../text/urls.js';
import { canonicalPath, type RequestPath } from '../snapshot.js';
import type { Watchdog } from './watchdog.js';

export interface RouteMatch {
  name: string;
  /** Absent for an error whose body is the site's 404 page. */
  route?: Route;
  status: number;
  /** The line of `_redirects` that applied, if one did. */
  rule?: Redirect;
  /** True if a wildcard rule matched, as it would for endless other paths. */
  isCatchAll?: boolean;
}

const FOLDER_PAGES = ['index.html', 'index.htm'];

export const isServable = (name: string): boolean =>
  !isHidden(name) &&
  !name.split('/').includes('') &&
  ![REDIRECTS_FILE, HEADERS_FILE].includes(name.toLowerCase());

/** The path of a redirect's target. Undefined if it is on another site. */
export function localTarget(to: string): RequestPath | undefined {
  const raw = to.replace(/[?#].*/, '');
  return raw.startsWith('/') ? { raw, decoded: decodePath(raw) ?? raw } : undefined;
}

/** Finds the route for a URL path: index pages, trailing slashes, omitted extensions and `_redirects`. */
export class Router {
  readonly redirects: RedirectTable;
  readonly #dialect: Dialect;
  readonly #context: RoutingContext;
  readonly #watchdog: Watchdog;

  constructor(dialect: Dialect, context: RoutingContext, redirects: RedirectTable, watchdog: Watchdog) {
    this.redirects = redirects;
    this.#dialect = dialect;
    this.#context = context;
    this.#watchdog = watchdog;
  }

  async find({ decoded, raw }: RequestPath): Promise<RouteMatch | undefined> {
    const path = canonicalPath(decoded);
    const exact = await this.#findContent(path);
    const shown = exact ?? (await this.#findWithExtension(path));
    const hiding = shown && this.redirects.findHiding(shown.name);
    for (const match of hiding ? [hiding] : this.redirects.match(raw)) {
      const { rule } = match;
      // A rule for the very address `/about` wins over `about.html`, but a wildcard does not.
      if (!rule.isForced && (isPattern(rule) ? shown : exact)) continue;
      const found = await this.#apply(match, path, Boolean(exact));
      if (found)
        return { ...found, rule, status: rule.status, isCatchAll: isPattern(rule) || path.includes('//') };
    }
    return shown;
  }

  findByName(name: string): Promise<RouteMatch | undefined> {
    return this.find({ decoded: `/${name}`, raw: `/${encodePath(name)}` });
  }

  /** Finds the content at a redirect rule's target, without applying other rules to it. */
  async findTarget(path: string): Promise<RouteMatch | undefined> {
    const found =
      (await this.#findFirst([path.slice(1), ...indexNames(path)])) ?? (await this.#findWithExtension(path));
    const page = found ? undefined : await this.#dialect.findPage?.(this.#context, path.slice(1));
    return page ? this.#findFirst([page]) : found;
  }

  async #apply(
    { rule, to }: RedirectMatch,
    path: string,
    hasContent: boolean,
  ): Promise<Pick<RouteMatch, 'name' | 'route'> | undefined> {
    const target = localTarget(to)?.decoded;
    if (!isRedirection(rule.status)) {
      const found = await this.findTarget(target ?? '');
      if (rule.status === 200) return found;
      return found && found.name !== '404.html' && found.route?.kind !== 'redirect'
        ? found
        : { name: '404.html' };
    }
    // A rule never redirects an address to itself. Where there is a page, the router's own redirect adds the slash.
    const same = target && canonicalPath(target);
    if (same === path || (hasContent && same?.replace(/\/$/, '') === path.replace(/\/$/, '')))
      return undefined;
    return {
      name: path.slice(1),
      route: { kind: 'redirect', to: target ? await this.#toAddress(to, target) : to, status: rule.status },
    };
  }

  /** Makes a target that names a page's source, such as `/b.md`, into that page's address. */
  async #toAddress(to: string, path: string): Promise<string> {
    const isAnswered = (await this.#findContent(path)) ?? (await this.#findWithExtension(path));
    const isRedirected = this.redirects.match(encodePath(path)).some(({ rule }) => !isPattern(rule));
    const page =
      isAnswered || isRedirected ? undefined : await this.#dialect.findPage?.(this.#context, path.slice(1));
    return page ? to.replace(/^[^?#]*/, () => `/${outputUrl(page)}`) : to;
  }

  async #findContent(path: string): Promise<RouteMatch | undefined> {
    if (path.endsWith('/')) return this.#findFirst(indexNames(path));
    const file = await this.#findFirst([path.slice(1)]);
    const below = file ? undefined : await this.#findFirst(indexNames(path));
    if (!below || below.route?.kind === 'redirect') return file ?? below;
    return { ...below, route: { kind: 'redirect', to: `${encodePath(path)}/`, status: 301 } };
  }

  /** `/about` is `about.html`, as on GitHub Pages and Netlify. */
  async #findWithExtension(path: string): Promise<RouteMatch | undefined> {
    if (path.endsWith('/')) return undefined;
    return this.#findFirst([`${path.slice(1)}.html`, `${path.slice(1)}.htm`]);
  }

  async #findFirst(names: string[]): Promise<RouteMatch | undefined> {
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
