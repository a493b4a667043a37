import { execFileSync, spawn } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { folderOf, writeFiles } from './archives.js';
import { eventually } from './process.js';

export const SECRET = 'webhook-sécret';

const ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.org',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.org',
};

/** A repository that `git http-backend` serves on loopback. `intercept` may hold a request up, or answer it. */
export async function remoteOf(files, { branch = 'main', hash = 'sha1' } = {}) {
  const [root, work] = [folderOf(), folderOf()];
  const bare = join(root, 'site.git');
  const run = (program, args) =>
    execFileSync(program, args, { cwd: work, env: ENV, encoding: 'utf8' }).trim();
  const git = (...args) => run('git', args);
  // Starting a process from this large one is slow, so a shell starts several for it.
  const script = (commands, ...args) => run('sh', ['-ec', commands.join('\n'), 'sh', ...args]);
  const init = 'git init -q --template= --object-format="$1" -b "$2"';
  script([init, `${init} --bare "$3"`], hash, branch, bare);

  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    await remote.intercept(request, response, body);
    if (response.writableEnded) return;
    const url = new URL(request.url, remote.url);
    const env = {
      ...ENV,
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
      CONTENT_TYPE: request.headers['content-type'] ?? '',
      REQUEST_METHOD: request.method,
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
    };
    const backend = spawn('git', ['http-backend'], { env });
    backend.stdin.on('error', () => {}).end(body);
    const output = await buffer(backend.stdout);
    const cut = output.indexOf('\r\n\r\n');
    const { Status = '200', ...headers } = Object.fromEntries(
      String(output.subarray(0, cut))
        .split('\r\n')
        .map((line) => line.split(': ')),
    );
    remote.bytesSent += output.length;
    response.writeHead(Number.parseInt(Status, 10), headers).end(output.subarray(cut + 4));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });

  const remote = {
    url: `http://127.0.0.1:${server.address().port}/site.git`,
    work,
    bare,
    git,
    bytesSent: 0,
    intercept: async () => {},
    /** Commits and pushes, and gives the commit's id. */
    push(changes = {}, to = branch) {
      writeFiles(work, changes);
      const commit = ['git add --all', 'git commit -q --allow-empty -m Change'];
      return script(
        [...commit, 'git push -q --force "$1" "HEAD:refs/heads/$2"', 'git rev-parse HEAD'],
        bare,
        to,
      );
    },
    removeBranch: (name) => git('push', '-q', bare, `:refs/heads/${name}`),
    /** Holds every request until the function that it resolves to is called. */
    hold() {
      let release;
      const released = new Promise((resolve) => {
        release = resolve;
      });
      return new Promise((arrived) => {
        remote.intercept = () => {
          arrived(release);
          return released;
        };
      });
    },
  };
  remote.push(files);
  return remote;
}

const hmac = (secret, body) => createHmac('sha256', secret).update(body).digest('hex');

/** Each forge's request for an event, in the shape that its documentation gives. */
export function eventOf(
  forge,
  { ref = 'refs/heads/main', deleted = false, event, id = randomUUID(), secret = SECRET, extra } = {},
) {
  const [, kind, name] = /^refs\/(\w+)\/(.*)/.exec(ref);
  const state = { type: kind === 'tags' ? 'tag' : 'branch', name };
  const payload =
    forge === 'bitbucket'
      ? { push: { changes: [{ old: state, new: deleted ? null : state, closed: deleted }] } }
      : {
          ref,
          after: (deleted ? '0' : 'a').repeat(40),
          [forge === 'gitlab' ? 'project' : 'repository']: { default_branch: 'main' },
        };
  const json = JSON.stringify({ ...payload, note: 'naïve & 100% + more', ...extra }, null, 2);
  const body = forge === 'github-form' ? String(new URLSearchParams({ payload: json })) : json;
  const signature = hmac(secret, body);
  const named = (name) => ({ [`X-${name}-Event`]: event ?? 'push', [`X-${name}-Delivery`]: id });
  const github = {
    ...named('GitHub'),
    'X-Hub-Signature-256': `sha256=${signature}`,
    'X-Hub-Signature': 'sha1=unused',
  };
  const headers = {
    github,
    'github-form': { ...github, 'Content-Type': 'application/x-www-form-urlencoded' },
    gitea: { ...named('Gitea'), 'X-Gitea-Signature': signature },
    forgejo: { ...named('Forgejo'), 'X-Forgejo-Signature': signature },
    gitlab: {
      'X-Gitlab-Event': event ?? (kind === 'tags' ? 'Tag Push Hook' : 'Push Hook'),
      'X-Gitlab-Event-UUID': id,
      'X-Gitlab-Token': Buffer.from(secret).toString('latin1'),
    },
    bitbucket: {
      'X-Event-Key': event ?? 'repo:push',
      'X-Request-UUID': id,
      'X-Hub-Signature': `sha256=${signature}`,
    },
  }[forge];
  return { body, headers: { 'Content-Type': 'application/json', ...headers } };
}

/** A site that follows a remote. */
export async function follower(client, git, name = `git-${randomUUID().slice(0, 8)}`) {
  const site = client.site(name);
  await site.api('PUT').send({ git, webhookSecret: SECRET }).expect(201);
  const deliveries = async () => (await site.api('GET', '/deliveries').expect(200)).body.items;
  const settled = (id, status = /published|ignored|failed/) =>
    eventually(async () => {
      const delivery = (await deliveries()).find((each) => each.id === id);
      expect(delivery.status).toMatch(status);
      return delivery;
    });
  const hook = ({ headers, body }) =>
    client
      .request('POST', `/api/v1/sites/${name}/webhook`)
      .set(headers)
      .serialize((sent) => sent)
      .send(Buffer.from(body));
  return {
    ...site,
    hook,
    deliveries,
    settled,
    revisions: async () => (await site.api('GET', '/revisions').expect(200)).body.items,
    deliver: async (event) => settled((await hook(event).expect(202)).body.id),
    sync: async () => settled((await site.api('POST', '/sync').expect(202)).body.id),
  };
}
