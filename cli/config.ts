import * as z from 'zod';
import { isProxyList } from '../api/http/client-address.js';
import { LIMITS, type Limits, MiB } from '../common/limits.js';
import { Problem } from '../common/problem.js';
import { isWebUrl } from '../render/text/urls.js';
import { DATABASE_URL_RULE, isDatabaseUrl } from '../storage/database-url.js';
import { validateGitUrl } from '../storage/git/remote.js';
import { DEFAULT_GRACE_MS } from './listen.js';
import { measureMachine } from './machine.js';
import { fitMemory, MIN_RENDER_BYTES } from './memory-defaults.js';

export type Environment = Record<string, string | undefined>;

export interface Config {
  port: number;
  host: string;
  dataDir: string;
  url?: string;
  sitesDomain?: string;
  adminToken?: string;
  themeSource?: string;
  databaseUrl?: string;
  maxStaleMs?: number;
  secretKey?: string;
  trustedProxies: string[];
  blobCacheBytes: number;
  maxPreviews: number;
  logLevel: string;
  workers: number;
  queueLength: number;
  memoryBytes: number;
  cacheBytes: number;
  keptRevisions: number;
  collectMs: number;
  graceMs: number;
  fixedClock?: number;
  limits: Limits;
}

const DAY_MS = 86_400_000;
const UNITS: Record<string, number> = { '': 1, kib: 1024, mib: MiB, gib: 1024 * MiB };

/** A whole number. Sizes may end in KiB, MiB or GiB. */
const amount = (min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> =>
  z
    .string()
    .regex(/^\d+ ?([KMG]iB)?$/i, 'expected a whole number, which may end in KiB, MiB or GiB')
    .transform(
      (text) => Number.parseInt(text, 10) * (UNITS[text.replace(/[\d ]/g, '').toLowerCase()] as number),
    )
    .pipe(z.number().min(min).max(max));

const origin = z
  .string()
  .refine(
    (url) => isWebUrl(url) && new URL(url).pathname === '/',
    'expected an http or https URL with no path',
  );

const proxies = z
  .string()
  .transform((text) => text.split(/[\s,]+/).filter(Boolean))
  .refine(isProxyList, 'expected addresses or ranges such as 10.0.0.0/8, with commas between');

/** Reads the settings. A variable that is empty counts as unset. */
export function readConfig(env: Environment, machine = measureMachine()): Config {
  const read = <Value>(variable: string, schema: z.ZodType<Value, string>): Value | undefined => {
    if (!env[variable]) return undefined;
    const result = schema.safeParse(env[variable].trim());
    if (!result.success) throw new Problem('invalid', `${variable}: ${result.error.issues[0]?.message}`);
    return result.data;
  };
  const { workers, memoryBytes, renderBytes } = fitMemory(machine, {
    workers: read('LAZYPRESS_WORKERS', amount(1, 256)),
    memoryBytes: read('LAZYPRESS_MEMORY_CACHE_BYTES', amount(1)),
    renderBytes: read(LIMITS.renderBytes.variable, amount(MIN_RENDER_BYTES)),
  });
  const limits = Object.entries(LIMITS).map(([name, { variable, initial }]) => [
    name,
    read(variable, amount(1, name.endsWith('Ms') ? DAY_MS : undefined)) ?? initial,
  ]);
  const epoch = read('SOURCE_DATE_EPOCH', amount(0, 253402300799));

  return {
    port: read('LAZYPRESS_PORT', amount(0, 65535)) ?? 8080,
    host: read('LAZYPRESS_HOST', z.string()) ?? '127.0.0.1',
    dataDir: read('LAZYPRESS_DATA_DIR', z.string()) ?? './data',
    url: read('LAZYPRESS_URL', origin),
    sitesDomain: read('LAZYPRESS_SITES_DOMAIN', z.hostname()),
    adminToken: read('LAZYPRESS_TOKEN', z.string().min(1)),
    themeSource: read(
      'LAZYPRESS_THEME_SOURCE',
      z
        .string()
        .refine(
          (url) => isWebUrl(url) && !validateGitUrl(url),
          'expected an http or https URL with no login',
        ),
    ),
    logLevel: read('LAZYPRESS_LOG_LEVEL', z.enum(['info', 'warn', 'error', 'silent'])) ?? 'info',
    workers,
    queueLength: read('LAZYPRESS_MAX_QUEUE', amount(1)) ?? 512,
    memoryBytes,
    blobCacheBytes: read('LAZYPRESS_BLOB_CACHE_BYTES', amount(1)) ?? 1024 * MiB,
    maxPreviews: read('LAZYPRESS_MAX_PREVIEWS', amount(1)) ?? 20,
    databaseUrl: read('LAZYPRESS_DATABASE_URL', z.string().refine(isDatabaseUrl, DATABASE_URL_RULE)),
    maxStaleMs: read('LAZYPRESS_MAX_STALE_MS', amount(1000)),
    secretKey: read('LAZYPRESS_SECRET_KEY', z.string().min(16, 'expected 16 characters or more')),
    trustedProxies: read('LAZYPRESS_TRUSTED_PROXIES', proxies) ?? [],
    cacheBytes: read('LAZYPRESS_DISK_CACHE_BYTES', amount(1)) ?? 4096 * MiB,
    keptRevisions: read('LAZYPRESS_KEEP_REVISIONS', amount(1)) ?? 100,
    collectMs: read('LAZYPRESS_COLLECT_MS', amount(1, DAY_MS)) ?? 60_000,
    graceMs: read('LAZYPRESS_GRACE_MS', amount(0, DAY_MS)) ?? DEFAULT_GRACE_MS,
    fixedClock: epoch === undefined ? undefined : epoch * 1000,
    limits: { ...(Object.fromEntries(limits) as Limits), renderBytes },
  };
}
