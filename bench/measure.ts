import { execFile } from 'node:child_process';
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

export interface Load {
  perSecond: number;
  p99: number;
}

/** wrk, on the host of the site called small, for so many seconds or until `stop` settles. */
export async function load(
  url: string,
  connections: number,
  seconds: number,
  stop?: Promise<unknown>,
): Promise<Load> {
  const running = run('wrk', [
    '--latency',
    '-H',
    'Host: small.localhost',
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    url,
  ]);
  const interrupt = (): boolean => running.child.kill('SIGINT');
  stop?.then(interrupt, interrupt);
  const { stdout } = await running;
  const [, p99, unit] = /99%\s+([\d.]+)(us|ms|s)/.exec(stdout) ?? [];
  if (!p99 || /Non-2xx|Socket errors/.test(stdout)) throw new Error(`wrk met errors:\n${stdout}`);
  return {
    perSecond: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]),
    p99: Number(p99) * (unit === 'us' ? 0.001 : unit === 's' ? 1000 : 1),
  };
}
