import { type Diagnostic, Problem } from '../../../storage/problem.js';
import { detectDialect, loadDialect } from '../../dialects/registry.js';
import { encodePath, isHidden, rootOf } from '../../markup/urls.js';
import type { Dialect, Route, Survey } from '../dialect.js';
import type { Answer, Output } from '../jobs.js';
import type { Evaluator } from './evaluator.js';
import { RoutingSite } from './routing-site.js';
import type { Surveyor } from './surveyor.js';
import type { Watchdog } from './watchdog.js';

const FOLDER_PAGES = ['index.html', 'index.htm'];

/** A view in a worker: it takes URL paths to routes, and routes to outputs, by the rules common to all dialects. */
export class OpenView {
  readonly #evaluator: Evaluator;
  readonly #surveyor: Surveyor;
  readonly #watchdog: Watchdog;
  readonly #surveys = new Map<string, unknown>();
  #dialect: Dialect | undefined;

  constructor(evaluator: Evaluator, surveyor: Surveyor, watchdog: Watchdog) {
    this.#evaluator = evaluator;
    this.#surveyor = surveyor;
    this.#watchdog = watchdog;
  }

  detect(): Promise<string> {
    return detectDialect(this.#site(), this.#evaluator.view.dialect);
  }

  async inspect(): Promise<Diagnostic[]> {
    const site = this.#site();
    await (await this.#loadDialect()).inspect(site);
    return site.allDiagnostics();
  }

  async answer(path: string): Promise<Answer> {
    const name = path.slice(1);
    const isFolder = path.endsWith('/');
    const found = await this.#first(isFolder ? FOLDER_PAGES.map((page) => name + page) : [name]);
    if (found) return answerOf(await this.#produce(...found), 200);

    const below = isFolder ? undefined : await this.#first(FOLDER_PAGES.map((page) => `${name}/${page}`));
    if (below) {
      const slash: Route = { kind: 'redirect', to: `${encodePath(path)}/`, status: 301 };
      return answerOf(await this.#produce(name, below[1].kind === 'redirect' ? below[1] : slash), 200);
    }
    return this.#notFound(name);
  }

  async names(): Promise<string[]> {
    const names = new Set<string>();
    for await (const name of (await this.#loadDialect()).names(this.#site())) {
      this.#watchdog.begin();
      if (!isHidden(name)) names.add(name);
    }
    for (const name of names) {
      for (let end = name.indexOf('/'); end > 0; end = name.indexOf('/', end + 1)) {
        const path = name.slice(0, end);
        if (names.has(path))
          throw new Problem('invalid', `it cannot be both a file and the folder of ${name}`, { path });
      }
    }
    return [...names].sort();
  }

  async output(name: string): Promise<Output> {
    try {
      const route = (await this.#first([name]))?.[1];
      if (!route) throw new Error(`${name} is listed, but does not resolve`);
      return await this.#produce(name, route);
    } catch (error) {
      return failure(name, error);
    }
  }

  async #notFound(name: string): Promise<Answer> {
    // Depth is all that a 404 page depends on, so made-up addresses cannot grow the cache.
    const root = rootOf(name.split('/', this.#evaluator.limits.pathDepth).join('/'));
    try {
      const route = await (await this.#loadDialect()).notFound(this.#site(), root);
      const output = route && (await this.#produce('404.html', route));
      return output?.kind === 'file' || output?.kind === 'rendered'
        ? { status: 404, output }
        : { status: 404 };
    } catch (error) {
      if (!Problem.from(error).blamesSources) throw error;
      return { status: 404 };
    }
  }

  async #first(names: string[]): Promise<[name: string, route: Route] | undefined> {
    const dialect = await this.#loadDialect();
    for (const name of names) {
      if (isHidden(name) || name.split('/').includes('')) continue;
      this.#watchdog.begin();
      const route = await dialect.resolve(this.#site(), name);
      if (route) return [name, route];
    }
    return undefined;
  }

  async #produce(name: string, route: Route): Promise<Output> {
    if (route.kind === 'redirect') return { ...route, name };
    if (route.kind === 'file') {
      const entry = await this.#evaluator.sources.entry(route.source);
      if (entry?.kind !== 'file') throw new Error(`${route.source} is routed to, but is not a file`);
      return {
        kind: 'file',
        name,
        blob: { hash: entry.hash, size: entry.size },
        isSourceText: route.isSourceText,
      };
    }
    this.#watchdog.begin(route.source ?? name);
    try {
      return { kind: 'rendered', name, ...(await this.#evaluator.render(route.rule, route.input)) };
    } catch (error) {
      return failure(name, error, route.source);
    }
  }

  async #loadDialect(): Promise<Dialect> {
    this.#dialect ??= await loadDialect(await this.detect());
    return this.#dialect;
  }

  #site(): RoutingSite {
    return new RoutingSite(this.#evaluator, (survey, options) => this.#survey(survey, options));
  }

  async #survey<Options, Fact, Result>(
    survey: Survey<Options, Fact, Result>,
    options: Options,
  ): Promise<Result> {
    const key = survey.name + JSON.stringify(options);
    if (!this.#surveys.has(key))
      this.#surveys.set(key, await this.#surveyor.run(this.#evaluator, survey, options));
    return this.#surveys.get(key) as Result;
  }
}

function answerOf(output: Output, status: number): Answer {
  if (output.kind === 'redirect') return { status: output.status, output };
  return { status: output.kind === 'failed' ? 500 : status, output };
}

/** A fault of the sources is an output like any other. A fault of the service is thrown on. */
function failure(name: string, error: unknown, source = name): Output {
  const problem =
    error instanceof RangeError ? new Problem('render-limit', error.message) : Problem.from(error);
  if (!problem.blamesSources) throw problem;
  return { kind: 'failed', name, problem: { ...problem.toData(), path: problem.place.path ?? source } };
}
