import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const run = promisify(execFile);

/** Milliseconds. */
export async function timed(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}

export async function repeated<T>(count: number, action: (round: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let round = 0; round < count; round++) results.push(await action(round));
  return results;
}

/** The median of each field. */
export function medians<Field extends string>(rounds: Record<Field, number>[]): Record<Field, number> {
  const fields = Object.keys(rounds[0] ?? {}) as Field[];
  return Object.fromEntries(
    fields.map((field) => [field, median(rounds.map((round) => round[field]))]),
  ) as Record<Field, number>;
}

/** A machine's speed can change between two runs, so they are short and paired. This gives the pair of the median ratio. */
export async function paired(
  count: number,
  first: () => Promise<Load>,
  second: () => Promise<Load>,
): Promise<[number, number]> {
  const pairs = await repeated(
    count,
    async (): Promise<[number, number]> => [(await first()).perSecond, (await second()).perSecond],
  );
  return pairs.sort((a, b) => a[0] / a[1] - b[0] / b[1])[(count - 1) >> 1] as [number, number];
}

export interface Load {
  perSecond: number;
  p99: number;
}

export interface LoadOptions {
  connections?: number;
  seconds?: number;
  /** Ends it early. */
  stop?: Promise<unknown>;
  headers?: string[];
  /** With a count, `%d` in the URL goes from 0 up to it, and round again. */
  count?: number;
  /** Whether every answer must be an error, and not none. */
  isMissing?: boolean;
}

const SCRIPT = fileURLToPath(new URL('../../bench/peers/paths.lua', import.meta.url));

/** wrk, on the host of the site called big. */
export async function load(
  url: string,
  { connections = 32, seconds = 1, stop, headers = [], count, isMissing }: LoadOptions = {},
): Promise<Load> {
  const script = count
    ? ['-s', SCRIPT, url.replace('%d', ''), '--', url.replace(/^\w+:\/\/[^/]*/, ''), String(count)]
    : [url];
  const flags = ['Host: big.localhost', ...headers].flatMap((header) => ['-H', header]);
  const running = run('wrk', ['--latency', ...flags, '-t1', `-c${connections}`, `-d${seconds}s`, ...script]);
  const interrupt = (): boolean => running.child.kill('SIGINT');
  stop?.then(interrupt, interrupt);
  const { stdout } = await running;
  const [, p99, unit] = /99%\s+([\d.]+)(us|ms|s)/.exec(stdout) ?? [];
  const all = /(\d+) requests in/.exec(stdout)?.[1];
  const errors = /Non-2xx.*: (\d+)/.exec(stdout)?.[1] ?? '0';
  if (!p99 || errors !== (isMissing ? all : '0') || /Socket errors/.test(stdout))
    throw new Error(`wrk met errors:\n${stdout}`);
  return {
    perSecond: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]),
    p99: Number(p99) * (unit === 'us' ? 0.001 : unit === 's' ? 1000 : 1),
  };
}
