import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { DeliveryQueue } from '../hosting/git/delivery-queue.js';
import { findGitFailure } from '../hosting/git/failure.js';
import type { SiteRegistry } from '../hosting/sites/site-registry.js';
import type { Engine } from '../render/engine/engine.js';
import type { JobClient } from '../render/engine/job-client.js';
import type { Storage } from '../storage/storage.js';

type Audience = 'site' | 'service';

export interface MetricsSources {
  engine: Pick<Engine, 'onRender'>;
  jobs: JobClient;
  storage: Pick<Storage, 'sizes'>;
  registry: SiteRegistry;
  deliveries: DeliveryQueue;
}

/** The Prometheus metrics behind `/metrics`. */
export class Metrics {
  readonly registry = new Registry();
  /**
   * Request counts by status. They are plain numbers because prom-client's labels are too slow for every
   * cache hit.
   */
  readonly #requests: Record<Audience, number[]> = { site: [], service: [] };
  readonly #reads = { hit: 0, miss: 0 };

  constructor({ engine, jobs, storage, registry: sites, deliveries }: MetricsSources) {
    const about = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
      name: `lazypress_${name}`,
      help,
      registers: [this.registry],
    });
    const read = (
      Kind: typeof Counter | typeof Gauge,
      name: string,
      help: string,
      labelNames: string[],
      samples: () => [labels: string[], value: number][],
    ): void => {
      const metric: Counter | Gauge = new Kind({
        ...about(name, help),
        labelNames,
        collect() {
          metric.reset();
          for (const [labels, value] of samples()) metric.labels(...labels).inc(value);
        },
      });
    };

    const reads = this.#reads;
    read(Counter, 'requests_total', 'Requests answered.', ['to', 'status'], () =>
      Object.entries(this.#requests).flatMap(([to, counts]) =>
        Object.entries(counts).map(([status, count]): [string[], number] => [[to, status], count]),
      ),
    );
    read(Counter, 'cache_reads_total', 'Rendered outputs served.', ['result'], () => [
      [['hit'], reads.hit],
      [['miss'], reads.miss],
    ]);
    read(Gauge, 'cache_hit_ratio', 'The share of those that were hits, since the start.', [], () => [
      [[], reads.hit / (reads.hit + reads.miss) || 0],
    ]);
    read(Counter, 'rule_runs_total', 'Computations that were not in the cache.', ['rule'], () =>
      Array.from(jobs.ruleRuns, ([rule, count]) => [[rule], count]),
    );
    read(Gauge, 'queue_depth', 'Jobs that wait for a worker.', [], () => [[[], jobs.queueDepth]]);
    read(Gauge, 'store_bytes', 'The databases on disk, with their logs.', ['database'], () =>
      Object.entries(storage.sizes()).map(([name, size]) => [[name], size]),
    );
    read(Gauge, 'sites', 'Sites.', [], () => [[[], sites.all().length]]);
    read(Gauge, 'git_failing', '1 if a site could not fetch or publish its newest commit.', ['site'], () =>
      sites
        .all()
        .filter(({ git }) => git)
        .map((site) => [[site.name], Number(findGitFailure(site) !== null)]),
    );

    const fetches = new Counter({
      ...about('deliveries_total', 'Attempts at deliveries, by how they ended.'),
      labelNames: ['status'],
    });
    // A series must exist before its first failure, or Prometheus sees no increase.
    for (const status of ['published', 'ignored', 'failed']) fetches.inc({ status }, 0);
    deliveries.onOutcome = (status) => fetches.inc({ status });

    const renders = new Histogram({
      ...about('render_seconds', 'From a miss to its output.'),
      buckets: [0.005, 0.02, 0.05, 0.2, 1, 5, 10],
    });
    engine.onRender = (ms) => renders.observe(ms / 1000);
  }

  count(audience: Audience, status: number, cacheStatus?: string): void {
    const counts = this.#requests[audience];
    counts[status] = (counts[status] ?? 0) + 1;
    if (cacheStatus) this.#reads[cacheStatus.endsWith('hit') ? 'hit' : 'miss']++;
  }
}
