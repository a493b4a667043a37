import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { findPostgresPrograms, POSTGRES_USER } from './postgres-programs.js';

export const PASSWORD = 'pässword/1';

/** What any process can do with a running server. */
export interface PostgresClient {
  query(text: string, url?: string): Promise<unknown[]>;
  /** Resolves to the URL of a new, empty database. */
  newDatabase(): Promise<string>;
}

export interface Postgres extends PostgresClient {
  port: number;
  start(): Promise<void>;
  /** SIGQUIT ends the server as a crash would. */
  stop(signal?: 'SIGINT' | 'SIGQUIT'): Promise<void>;
  close(): Promise<void>;
}

/** A real PostgreSQL on loopback for the tests and the benchmark. `settings` are those of `postgresql.conf`. */
export async function startPostgres(settings: Record<string, string> = {}): Promise<Postgres> {
  const programs = findPostgresPrograms();
  if (!programs)
    throw new Error("PostgreSQL's server is not installed. To install it: sudo apt-get install postgresql");
  const folder = mkdtempSync(join(tmpdir(), 'lazypress-postgres-'));
  const data = createCluster(programs, folder);
  const port = await freePort();
  const flags = [
    ...['-D', data, '-p', String(port), '-h', '127.0.0.1', '-k', ''],
    ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
  ];
  let server: ChildProcess;

  const postgres: Postgres = {
    ...postgresAt(port),
    port,
    async start() {
      server = spawn(join(programs, 'postgres'), flags, { ...POSTGRES_USER, stdio: 'ignore' });
      while (!(await postgres.query('SELECT 1').catch(() => false))) {
        if (server.exitCode !== null) throw new Error('PostgreSQL did not start');
        await sleep(50);
      }
    },
    async stop(signal = 'SIGINT') {
      if (server.kill(signal)) await once(server, 'exit');
    },
    async close() {
      await postgres.stop('SIGQUIT');
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await postgres.start();
  return postgres;
}

/** A client of the server that `startPostgres` started on this port. */
export function postgresAt(port: number): PostgresClient {
  const urlOf = (name: string): string =>
    `postgres://lazypress:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${name}`;

  async function query(text: string, url = urlOf('postgres')): Promise<unknown[]> {
    const client = new pg.Client(url).on('error', () => {});
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  async function newDatabase(): Promise<string> {
    // The name is random because several processes make databases on one server.
    const name = `store_${randomBytes(8).toString('hex')}`;
    await query(`CREATE DATABASE ${name}`);
    return urlOf(name);
  }

  return { query, newDatabase };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Runs `initdb`, and returns the data folder that it filled. */
function createCluster(programs: string, folder: string): string {
  const data = join(folder, 'data');
  const passwordFile = join(folder, 'password');
  mkdirSync(data, { mode: 0o700 });
  writeFileSync(passwordFile, PASSWORD);
  const { uid, gid } = POSTGRES_USER;
  if (uid && gid) {
    chmodSync(folder, 0o755);
    chownSync(data, uid, gid);
  }
  const flags = [
    `--pgdata=${data}`,
    '--username=lazypress',
    '--auth=scram-sha-256',
    `--pwfile=${passwordFile}`,
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  ];
  execFileSync(join(programs, 'initdb'), flags, { ...POSTGRES_USER, stdio: 'pipe' });
  return data;
}
