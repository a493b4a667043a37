/** PostgreSQL as others have set it up: lazypress works with it, or says at its start what to change. */
import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { PASSWORD, startPostgres } from '#lazypress/scripts/postgres';
import { POSTGRES_USER } from '#lazypress/scripts/postgres-programs';
import { verifyStore } from '#lazypress/storage/maintenance';
import { openPostgresStore } from '#lazypress/storage/postgres/store';
import { folderOf } from '../support/archives.js';
import { eventually } from '../support/process.js';
import { isInstalled, need } from '../support/programs.js';
import { usePostgres } from '../support/replicas.js';

const shared = usePostgres();
const nameOf = (url) => new URL(url).pathname.slice(1);

/** Opens a store as the service does. */
async function open(url) {
  const store = await openPostgresStore(readConfig({ LAZYPRESS_DATABASE_URL: url }).databaseUrl);
  onTestFinished(() => store.close());
  return store;
}

async function expectRefusal(url, message) {
  const error = await open(url).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/ssword(\/|%2F)1/);
}

async function databaseWith(setting) {
  const url = await shared.newDatabase();
  await shared.query(`ALTER DATABASE ${nameOf(url)} SET ${setting}`);
  return url;
}

async function databaseIn(encoding) {
  const existing = await shared.newDatabase();
  const url = `${existing}_encoded`;
  await shared.query(`CREATE DATABASE ${nameOf(url)} ENCODING ${encoding} TEMPLATE template0`);
  return url;
}

it.each(['repeatable read', 'serializable'])('writers take turns under a default of %s', async (level) => {
  const url = await databaseWith(`default_transaction_isolation = '${level}'`);
  const [store] = await Promise.all([open(url), open(url)]);
  const addNext = () =>
    store.write((db) => sql`INSERT INTO changes (site) SELECT count(*) FROM changes`.execute(db));
  await Promise.all([addNext(), addNext(), addNext(), addNext()]);
  const rows = await shared.query('SELECT site FROM changes ORDER BY sequence', url);
  expect(rows.map(({ site }) => site)).toEqual(['0', '1', '2', '3']);

  const rival = new pg.Client(url);
  await rival.connect();
  onTestFinished(() => rival.end());
  await rival.query("BEGIN; INSERT INTO blobs VALUES ('same', 1, NULL, 'a')");
  const inserting = store.blobs.insert([{ hash: 'same', size: 1, parts: null, data: Buffer.from('a') }]);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = '${nameOf(url)}' AND wait_event_type = 'Lock'`;
  await eventually(async () => expect(await shared.query(waiting)).toHaveLength(1));
  await Promise.all([rival.query('COMMIT'), inserting]);
});

it.each([
  ['off', 'on'],
  ['remote_apply', 'remote_apply'],
])('with a default of synchronous_commit = %s, a write has it %s', async (preset, expected) => {
  const store = await open(await databaseWith(`synchronous_commit = ${preset}`));
  const { rows } = await store.write((db) => sql`SHOW synchronous_commit`.execute(db));
  expect(rows).toEqual([{ synchronous_commit: expected }]);
});

it('a database in LATIN1 is refused but can be read, and one in SQL_ASCII takes any text', async () => {
  const latin = await databaseIn('LATIN1');
  await expectRefusal(latin, /encoding is LATIN1.*createdb --encoding=UTF8.*copy-store/);
  expect(await verifyStore(latin)).toEqual({ blobs: 0, errors: [] });
  const store = await open(await databaseIn('SQL_ASCII'));
  const { rows } = await store.write((db) =>
    sql`INSERT INTO changes (site) VALUES (${'日記 é'}) RETURNING site`.execute(db),
  );
  expect(rows).toEqual([{ site: '日記 é' }]);
});

it('each reason why a database cannot be used comes with its cure', async () => {
  const url = await shared.newDatabase();
  await shared.query('CREATE TABLE sites ()', url);
  await expectRefusal(url, /"sites" already exists.*an empty one/);
  await expectRefusal(`${url}_absent`, /does not exist.*createdb/);
  await expectRefusal(url.replace(/:[^:]*@/, '@'), /in the URL, or in PGPASSWORD/);
  await expectRefusal(`${url}?sslmode=verify-full`, /does not support SSL.*sslmode=disable/);
  await expectRefusal(`${url}?sslrootcert=${folderOf()}/absent.pem`, /absent\.pem.*Check the paths/);
  await expectRefusal(`${url}?options=-c%20search_path=absent`, /no schema.*search_path/);
  await expectRefusal(`${url}?options=-c%20default_transaction_read_only=on`, /read-only.*primary server/);
});

describe('a server with a Unix socket and a private certificate', () => {
  let postgres;
  let folder;
  beforeEach(() => need('PostgreSQL', 'openssl'));
  const login = `lazypress:${encodeURIComponent(PASSWORD)}`;

  beforeAll(async () => {
    if (!isInstalled('PostgreSQL') || !isInstalled('openssl')) return;
    folder = folderOf();
    const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -keyout key -out cert';
    const names = '-subj /CN=database -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', `${request} ${names}`.split(' '), { cwd: folder, stdio: 'pipe' });
    chmodSync(join(folder, 'key'), 0o600);
    for (const path of [folder, join(folder, 'key')])
      chownSync(path, POSTGRES_USER.uid ?? process.getuid(), -1);
    postgres = await startPostgres({
      fsync: 'off',
      unix_socket_directories: folder,
      ssl: 'on',
      ssl_cert_file: join(folder, 'cert'),
      ssl_key_file: join(folder, 'key'),
    });
  });
  afterAll(() => postgres?.close());

  async function describeConnection(url) {
    const { db } = await open(url);
    const query = sql`SELECT ssl, inet_server_addr() AS address FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
    return (await query.execute(db)).rows[0];
  }

  it('is reached by each spelling of a socket address', async () => {
    const { port } = postgres;
    for (const url of [
      `postgres://${login}@/postgres?host=${folder}&port=${port}`,
      `postgresql://${login}@:${port}/postgres?host=${folder}`,
      `postgres://${login}@${encodeURIComponent(folder)}:${port}/postgres`,
      `postgres:///postgres?host=${folder}&port=${port}&user=${login.replace(':', '&password=')}`,
    ])
      expect(await describeConnection(url)).toEqual({ ssl: false, address: null });
    const absent = `postgres://${login}@/postgres?host=${folder}/absent`;
    await expectRefusal(absent, /^PostgreSQL at \/.*absent\/postgres: .*ENOENT.*socket's folder/);
  });

  it('is refused with the cures for its certificate, each of which works', async () => {
    const url = `postgres://${login}@127.0.0.1:${postgres.port}/postgres`;
    const misnamed = `${url.replace('127.0.0.1', 'localhost')}?sslrootcert=${folder}/cert`;
    await expectRefusal(`${url}?sslmode=require`, /self.signed certificate.*sslrootcert=.*sslmode=no-verify/);
    await expectRefusal(misnamed, /does not match.*uselibpqcompat=true&sslmode=verify-ca/);
    for (const cured of [
      `${url}?sslmode=require&sslrootcert=${folder}/cert`,
      `${url}?sslmode=no-verify`,
      `${misnamed}&uselibpqcompat=true&sslmode=verify-ca`,
    ])
      expect(await describeConnection(cured)).toEqual({ ssl: true, address: '127.0.0.1' });
  });
});
