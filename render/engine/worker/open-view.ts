import { type Diagnostic, Problem } from '../../../storage/problem.js';
import { detectDialect, loadDialect } from '../../dialects/registry.js';
import { baseUrlOf } from '../../dialects/settings-file.js';
import { rootOf } from '../../markup/urls.js';
import type { Destination, Dialect, Route, Survey } from '../dialect.js';
import type { Answer, Audit, Cached, Output } from '../jobs.js';
import { redirects } from '../redirects.js';
import { Auditor } from './auditor.js';
import type { Evaluator } from './evaluator.js';
import { Router } from './router.js';
import { RoutingSite } from './routing-site.js';
import type { Surveyor } from './surveyor.js';
import type { Watchdog } from './watchdog.js';

/** A view in a worker: it does the jobs, by turning routes into outputs. */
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
    await site.derive(redirects, null);
    return site.allDiagnostics();
  }

  async destination(): Promise<Destination> {
    return (await this.#loadDialect()).destination(this.#site());
  }

  async answer(path: string): Promise<Answer> {
    const found = await (await this.#router()).find(path);
    if (!found) return { ...(await this.#notFound(path.slice(1))), isOneOfMany: true };
    const { name, route, status, isOneOfMany } = found;
    const output = await this.#produce(name, route);
    return {
      output,
      isOneOfMany,
      status: output.kind === 'redirect' ? output.status : output.kind === 'failed' ? 500 : status,
    };
  }

  async names(): Promise<string[]> {
    return (await this.#router()).names();
  }

  async output(name: string): Promise<Output> {
    return this.#produce(name, await (await this.#router()).routeOf(name));
  }

  /** As `output`, but what is in the cache is left there. */
  async locate(name: string): Promise<Output | Cached> {
    let source = name;
    try {
      const route = await (await this.#router()).routeOf(name);
      if (route.kind !== 'render') return await this.#produce(name, route);
      source = route.source ?? name;
      this.#watchdog.begin(source);
      const found = await this.#evaluator.locate(route.rule, route.input);
      return 'id' in found
        ? { kind: 'cached', name, id: found.id, hash: found.hash, diagnostics: found.diagnostics }
        : { kind: 'rendered', name, ...found };
    } catch (error) {
      return failure(name, error, source);
    }
  }

  async audits(names: string[]): Promise<Audit[]> {
    const { sources, limits } = this.#evaluator;
    const router = await this.#router();
    const auditor = new Auditor({
      router,
      sources,
      baseUrl: await baseUrlOf(this.#site()),
      maxBytes: limits.pageBytes,
    });
    const audits: Audit[] = [];
    for (const name of names) {
      const route = await router.routeOf(name);
      audits.push(
        await auditor.audit(
          await this.#produce(name, route),
          route.kind === 'redirect' ? name : route.source,
        ),
      );
    }
    return audits;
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

  async #router(): Promise<Router> {
    return new Router(await this.#loadDialect(), this.#site(), this.#watchdog);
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

/** A fault of the sources is an output like any other. A fault of the service is thrown on. */
function failure(name: string, error: unknown, source = name): Output {
  const problem = Problem.from(error);
  if (!problem.blamesSources) throw problem;
  return { kind: 'failed', name, problem: { ...problem.toData(), path: problem.place.path ?? source } };
}
