/** nginx on loopback, with the configurations that the project ships. */
import { spawn } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { freePort } from '#lazypress/scripts/postgres';
import { folderOf } from './archives.js';
import { eventually } from './process.js';
import { Client } from './service.js';

/** The compose file's configuration in front of two ports, without Docker's names. */
export const imageConfig = (ports) =>
  readFileSync('docker/nginx.conf', 'utf8')
    .replace(/resolver .*| resolve(?=;)/g, '')
    .replace(/replica-(\d):8080/g, (_, number) => `127.0.0.1:${ports[number - 1]}`);

/** The manual's configuration in front of a port, without TLS. */
export const manualConfig = (port) =>
  /```nginx\n(.*?)```/s
    .exec(readFileSync('docs/proxy.md', 'utf8'))[1]
    .replace(/ssl_.*/g, '')
    .replace('127.0.0.1:8080', `127.0.0.1:${port}`);

/** Starts nginx for the current test, and resolves to a client of it once it passes requests on. */
export async function startNginx(config) {
  const port = await freePort();
  const own = config.replace(/listen .*;/, `listen 127.0.0.1:${port};`);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${name};`)
    .join(' ');
  const folder = folderOf({
    conf: `daemon off; master_process off; pid pid; error_log stderr crit; events {}
      http { access_log off; ${paths} ${own} }`,
  });
  chmodSync(folder, 0o755);
  const nginx = spawn('nginx', ['-p', `${folder}/`, '-e', 'stderr', '-c', 'conf'], { stdio: 'inherit' });
  onTestFinished(() => void nginx.kill());
  const proxy = Object.assign(new Client(), { origin: `http://127.0.0.1:${port}`, port });
  await eventually(() => proxy.request('GET', '/healthz').expect(200));
  return proxy;
}
