import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { listen } from '../cli/listen.js';
import { asMarkdown, pageAt, pageSlug } from './content.js';
import { run, timed } from './measure.js';

const PEERS = fileURLToPath(new URL('../../bench/peers/', import.meta.url));
export const ELEVENTY = join(PEERS, 'eleventy');
const ELEVENTY_COMMAND = join(ELEVENTY, 'node_modules/.bin/eleventy');

const TOOLS = {
  Hugo: { command: ['hugo', 'version'], install: 'sudo apt-get install hugo' },
  Eleventy: {
    command: [ELEVENTY_COMMAND, '--version'],
    install: 'npm install --prefix bench/peers/eleventy',
  },
  nginx: { command: ['nginx', '-v'], install: 'sudo apt-get install nginx-light' },
  wrk: { command: ['wrk', '--version'], install: 'sudo apt-get install wrk' },
};

/** The version of each peer that is installed. It says how to install the others. */
export function findPeers(): Partial<Record<keyof typeof TOOLS, string>> {
  const found = Object.entries(TOOLS).flatMap(
    ([
      name,
      {
        command: [command = '', ...args],
        install,
      },
    ]) => {
      const { error, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
      if (error) console.error(`${name} is missing, so its rows are left out. To install it: ${install}`);
      return error ? [] : [[name, /\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0]]];
    },
  );
  return Object.fromEntries(found);
}

/** One project folder that both Hugo and Eleventy build. */
export function writePeerSite(folder: string, count: number): void {
  cpSync(join(PEERS, 'hugo'), folder, { recursive: true });
  cpSync(join(ELEVENTY, '_includes'), join(folder, '_includes'), { recursive: true });
  mkdirSync(join(folder, 'content/posts'), { recursive: true });
  for (let index = 0; index < count; index++)
    writeFileSync(join(folder, `content/posts/${pageSlug(index)}.md`), asMarkdown(pageAt(index, count)));
}

export async function buildWith(peer: 'Hugo' | 'Eleventy', folder: string, count: number): Promise<number> {
  const config = fileURLToPath(new URL('eleventy-config.js', import.meta.url));
  const options = { cwd: folder, env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=8192' } };
  rmSync(join(folder, 'public'), { recursive: true, force: true });
  const ms = await timed(() =>
    peer === 'Hugo'
      ? run('hugo', ['--quiet'], options)
      : run(ELEVENTY_COMMAND, ['--quiet', `--config=${config}`], options),
  );

  let highlighted = 0;
  for (let index = 0; index < count; index++) {
    const file = join(folder, 'public/posts', pageSlug(index), 'index.html');
    const html = existsSync(file) ? readFileSync(file, 'utf8') : '';
    if (!html.includes(`The end of ${pageSlug(index)}.`) || !html.includes('href="#'))
      throw new Error(`${peer} left ${file} incomplete`);
    highlighted += Number(/class="(chroma|token )/.test(html));
  }
  if (highlighted < count / 2) throw new Error(`${peer} highlighted only ${highlighted} pages`);
  return ms;
}

export async function withNginx<T>(
  folder: string,
  page: string,
  use: (url: string) => Promise<T>,
): Promise<T> {
  const spare = await listen(0, '127.0.0.1');
  await spare.close();
  // Started by root, its worker is another user.
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'page.html'), page);
  writeFileSync(
    join(folder, 'nginx.conf'),
    readFileSync(join(PEERS, 'nginx.conf'), 'utf8').replace('PORT', String(spare.port)),
  );
  const nginx = spawn('nginx', ['-p', `${folder}/`, '-c', 'nginx.conf'], { stdio: 'inherit' });
  try {
    await sleep(500);
    return await use(`http://127.0.0.1:${spare.port}/page.html`);
  } finally {
    nginx.kill();
    await once(nginx, 'close');
  }
}
