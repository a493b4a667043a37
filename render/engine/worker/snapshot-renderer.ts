import { exceedsRenderLimit } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import type { BuildTarget, Dialect, RemoteTheme, Route } from '../../contract/dialect.js';
import { detectDialect, loadDialect } from '../../dialects/registry.js';
import { SEARCH_FOLDER } from '../../generators/search/format.js';
import { errorRoute } from '../../site/failures.js';
import { headerRules, matchHeaders } from '../../site/headers-file.js';
import { RedirectTable } from '../../site/redirect-table.js';
import { redirects } from '../../site/redirects-file.js';
import { loadSharedBaseUrl } from '../../site/settings-file.js';
import { pathToRoot } from '../../text/urls.js';
import { type DependencyTree, flattenDependencies } from '../dependencies.js';
import type { CachedOutput, Inspection, Output, OutputNames, OutputReport, SiteResponse } from '../jobs.js';
import { type SiteAddresses, stemHash } from '../missing-paths.js';
import { canonicalPath, type RequestPath } from '../snapshot.js';
import type { Evaluator, RuleResult } from './evaluator.js';
import { listExportNames } from './export-names.js';
import { inspectRedirects } from './inspect-redirects.js';
import { OutputChecker } from './output-checker.js';
import { Router } from './router.js';
import { TrackedRoutingContext } from './routing-context.js';
import type { Watchdog } from './watchdog.js';

/** Does a worker's jobs for one snapshot, by turning routes into outputs. */
export class SnapshotRenderer {
  readonly #evaluator: Evaluator;
  readonly #watchdog: Watchdog;
  #dialect: Dialect | undefined;
  /** What was read to find the dialect. */
  #detection: DependencyTree = [];
  #redirects: RedirectTable | undefined;

  constructor(evaluator: Evaluator, watchdog: Watchdog) {
    this.#evaluator = evaluator;
    this.#watchdog = watchdog;
  }

  get site(): string | undefined {
    return this.#evaluator.snapshot.site;
  }

  detect(context = this.#context()): Promise<string> {
    return detectDialect(context, this.#evaluator.snapshot);
  }

  async inspect(): Promise<Inspection> {
    const context = this.#context();
    const dialect = await this.detect(context);
    await (await this.#loadDialect()).validate?.(context);
    try {
      await (await this.#loadDialect()).inspect(context);
      await context.derive(redirects, null);
      await context.derive(headerRules, null);
      await inspectRedirects(context, await this.#router());
      return { dialect, diagnostics: await context.allDiagnostics() };
    } catch (error) {
      const problem = Problem.from(error);
      if (!problem.isUserError || problem.code === 'render-limit') throw problem;
      return { dialect, diagnostics: [problem.toDiagnostic()] };
    }
  }

  async findTheme(): Promise<RemoteTheme | undefined> {
    return (await this.#loadDialect()).findTheme?.(this.#context());
  }

  async buildTarget(): Promise<BuildTarget> {
    return (await this.#loadDialect()).buildTarget(this.#context());
  }

  async respond(path: RequestPath): Promise<SiteResponse> {
    const context = this.#context();
    const found = await (await this.#router(context)).find(path);
    const ownOutput = found?.rule ? undefined : found?.name;
    const headers = matchHeaders(
      await context.derive(headerRules, null),
      canonicalPath(path.decoded),
      ownOutput,
    );
    if (!found?.route) {
      const output = await this.#notFoundPage(path.decoded.slice(1));
      const isProvisional = this.#evaluator.hasMetLimit;
      return { status: found?.status ?? 404, output, isCatchAll: true, headers, isProvisional };
    }
    const { name, route, isCatchAll } = found;
    const dependencies = [this.#detection, await context.dependencies()];
    const output = await this.#produce(name, route, dependencies);
    const status = output.kind === 'redirect' ? output.status : output.kind === 'failed' ? 500 : found.status;
    const isProvisional = this.#evaluator.hasMetLimit;
    return {
      status,
      output,
      isCatchAll,
      headers,
      isProvisional,
      dependencies: flattenDependencies(dependencies),
    };
  }

  async indexes(): Promise<string[]> {
    const context = this.#context();
    await (await this.#router(context)).find({ decoded: '/', raw: '/' });
    return flattenDependencies(await context.dependencies())?.indexes ?? [];
  }

  async addresses(): Promise<SiteAddresses> {
    const dialect = await this.#loadDialect();
    const context = this.#context();
    const stems: number[] = [];
    for await (const name of dialect.names(context)) stems.push(stemHash(name));
    return {
      stems: Uint32Array.from(stems).sort(),
      unlistedFolders: ['_lazypress/', ...((await dialect.unlistedFolders?.(context)) ?? [])],
      redirects: await context.derive(redirects, null),
      headers: await context.derive(headerRules, null),
      maxDepth: this.#evaluator.limits.pathDepth,
    };
  }

  async names(): Promise<OutputNames> {
    const dialect = await this.#loadDialect();
    return listExportNames(dialect.names(this.#context()), await this.#router(), this.#watchdog);
  }

  async findOutput(source: string): Promise<string | undefined> {
    const router = await this.#router();
    for (const name of (await this.names()).names) {
      const route = name.startsWith(SEARCH_FOLDER) ? undefined : (await router.findByName(name))?.route;
      if (route && route.kind !== 'redirect' && route.source === source) return name;
    }
    return undefined;
  }

  async existing(names: string[]): Promise<string[]> {
    const router = await this.#router();
    const found: string[] = [];
    for (const name of names) if ((await router.findByName(name))?.route?.kind === 'render') found.push(name);
    return found;
  }

  async output(name: string): Promise<Output> {
    return this.#produce(name, await this.#findRoute(name));
  }

  /** Like `output`, but a cached result is returned by id, without its body. */
  async locate(name: string): Promise<Output | CachedOutput> {
    let source: string | undefined;
    try {
      const route = await this.#findRoute(name);
      if (route.kind !== 'render') return await this.#produce(name, route);
      source = route.source;
      this.#watchdog.begin(source ?? name);
      const found = await this.#evaluator.locate(route.rule, route.input);
      return 'id' in found
        ? { kind: 'cached', name, id: found.id, hash: found.hash, diagnostics: found.diagnostics }
        : renderedOutput(name, found);
    } catch (error) {
      return failure(name, error, source);
    }
  }

  async checkOutputs(names: string[], withLinks: boolean): Promise<OutputReport[]> {
    const { sources, limits } = this.#evaluator;
    const router = await this.#router();
    const checker = new OutputChecker({
      router,
      sources,
      baseUrl: await loadSharedBaseUrl(this.#context()),
      maxBytes: limits.pageBytes,
    });
    const reports: OutputReport[] = [];
    for (const name of names) {
      const route = await this.#findRoute(name);
      const output = withLinks ? await this.#produce(name, route) : await this.locate(name);
      const source = route.kind === 'redirect' ? name : route.source;
      this.#watchdog.begin(source ?? name);
      reports.push(await checker.report(output, source, withLinks));
    }
    return reports;
  }

  async #notFoundPage(name: string): Promise<Output | undefined> {
    // A 404 page depends only on the path's depth, so random URLs cannot grow the cache.
    const root = pathToRoot(name.split('/', this.#evaluator.limits.pathDepth).join('/'));
    try {
      const route = await (await this.#loadDialect()).notFound(this.#context(), root);
      const output = route && (await this.#produce('404.html', route));
      return output?.kind === 'file' || output?.kind === 'rendered' ? output : undefined;
    } catch (error) {
      if (!Problem.from(error).isUserError) throw error;
      return undefined;
    }
  }

  /** The route for an output name that `names` returned. */
  async #findRoute(name: string): Promise<Route> {
    const route = (await (await this.#router()).findByName(name))?.route;
    // A dialect may list a page by its file's name, while its metadata has been left out of the index.
    return route ?? errorRoute({ severity: 'error', path: name, message: 'the page could not be read' });
  }

  async #router(context = this.#context()): Promise<Router> {
    const dialect = await this.#loadDialect();
    const rules = await context.derive(redirects, null);
    this.#redirects ??= new RedirectTable(rules);
    return new Router(dialect, context, this.#redirects, this.#watchdog);
  }

  /** Makes a route's output, and adds what the output depends on to `dependencies`. */
  async #produce(name: string, route: Route, dependencies: DependencyTree[] = []): Promise<Output> {
    if (route.kind === 'redirect') return { ...route, name };
    if (route.kind === 'file') {
      dependencies.push({ file: route.source });
      const entry = await this.#evaluator.sources.entry(route.source);
      if (entry?.kind !== 'file') throw new Error(`${route.source} is routed to, but is not a file`);
      const blob = { hash: entry.hash, size: entry.size };
      return { kind: 'file', name, blob, isSourceText: route.isSourceText };
    }
    this.#watchdog.begin(route.source ?? name);
    try {
      const result = await this.#evaluator.render(route.rule, route.input);
      dependencies.push(result.dependencies);
      return renderedOutput(name, result);
    } catch (error) {
      dependencies.push('unknown');
      return failure(name, error, route.source);
    }
  }

  async #loadDialect(): Promise<Dialect> {
    if (this.#dialect) return this.#dialect;
    const context = this.#context();
    const name = await this.detect(context);
    this.#detection = await context.dependencies();
    this.#dialect = await loadDialect(name);
    this.#evaluator.dialect = name;
    return this.#dialect;
  }

  #context(): TrackedRoutingContext {
    return new TrackedRoutingContext(this.#evaluator);
  }
}

function renderedOutput(name: string, { hash, body, fresh, diagnostics }: RuleResult): Output {
  return { kind: 'rendered', name, hash, body, fresh, diagnostics };
}

/** Turns an error in the sources into a failed output, and rethrows an error of the service. */
function failure(name: string, error: unknown, source?: string): Output {
  const problem = Problem.from(error);
  if (!problem.isUserError) throw problem;
  const { code, message, location } = problem;
  // Which template was running when time or room ran out is a matter of chance, so the page is named.
  const isOfWholePage = source !== undefined && location.path !== source && exceedsRenderLimit(problem);
  const { path = source ?? name, line } = isOfWholePage ? {} : location;
  return { kind: 'failed', name, problem: { code, message, path, line } };
}
