/** A real Gitea on loopback, which reaches nothing but the service's webhook. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import { freePort } from '#lazypress/scripts/postgres';
import { eventually } from './process.js';
import { isInstalled, need, pathOf } from './programs.js';

export const USER = 'team';
export const PASSWORD = 'pass:wörd 1';

const NOBODY = 65534;
/** Gitea refuses to run as root, so root runs it as nobody. */
const RUN_AS = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

const settingsOf = (port) => `
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2$1$16
[webhook]
ALLOWED_HOST_LIST = loopback
[cron.update_checker]
ENABLED = false
[queue]
TYPE = channel
[actions]
ENABLED = false
[log]
LEVEL = Warn
`;

/** One Gitea for the tests of a file, with one user. `api` calls it as that user, and `token` is theirs too. */
export function useGitea() {
  const gitea = { url: '', token: '', api };
  let folder;
  let server;

  async function api(method, path, json) {
    const response = await fetch(`${gitea.url}/api/v1${path}`, {
      method,
      headers: {
        Authorization: `Basic ${Buffer.from(`${USER}:${PASSWORD}`).toString('base64')}`,
        'Content-Type': 'application/json',
      },
      body: json && JSON.stringify(json),
    });
    const text = await response.text();
    expect(response.ok, `${method} ${path}: ${response.status} ${text}`).toBe(true);
    return text && JSON.parse(text);
  }

  beforeEach(() => need('gitea'));
  if (!isInstalled('gitea')) return gitea;

  beforeAll(async () => {
    const port = await freePort();
    folder = mkdtempSync(join(tmpdir(), 'lazypress-gitea-'));
    const config = join(folder, 'app.ini');
    writeFileSync(config, settingsOf(port));
    if (RUN_AS.uid) for (const path of [folder, config]) chownSync(path, NOBODY, NOBODY);
    const flags = ['--work-path', folder, '--config', config];
    const options = { ...RUN_AS, cwd: folder, env: { PATH: process.env.PATH, HOME: folder, USER: 'git' } };

    server = spawn(pathOf('gitea'), [...flags, 'web'], { ...options, stdio: 'ignore' });
    gitea.url = `http://127.0.0.1:${port}`;
    await eventually(() => server.exitCode !== null || fetch(`${gitea.url}/api/healthz`));
    if (server.exitCode !== null) throw new Error('Gitea did not start');

    const user = ['--username', USER, '--password', PASSWORD, '--email', 'team@example.org'];
    execFileSync(pathOf('gitea'), [...flags, 'admin', 'user', 'create', ...user], options);
    const created = await api('POST', `/users/${USER}/tokens`, { name: 'all', scopes: ['write:repository'] });
    gitea.token = created.sha1;
  });

  afterAll(async () => {
    if (server?.kill('SIGKILL')) await once(server, 'exit');
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return gitea;
}
