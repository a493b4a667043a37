import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { extract } from 'tar-stream';

export const BIN = fileURLToPath(new URL('../cli/main.js', import.meta.url));
/** A service has started by then, and its first worker has warmed up. */
const SETTLE_MS = 2000;

/** A client of a new service process, which has an empty store and the default settings. */
export class Service {
  readonly origin: string;
  readonly #pid: number;
  readonly #folder: string;

  constructor(origin: string, pid: number, folder: string) {
    this.origin = origin;
    this.#pid = pid;
    this.#folder = folder;
  }

  static async use<T>(
    work: string,
    use: (service: Service) => Promise<T>,
    settings: Record<string, string> = {},
  ): Promise<T> {
    const folder = mkdtempSync(join(work, 'service-'));
    const log = join(folder, 'log');
    const env = {
      PATH: process.env.PATH,
      LAZYPRESS_PORT: '0',
      LAZYPRESS_TOKEN: 'bench',
      LAZYPRESS_DATA_DIR: join(folder, 'data'),
      LAZYPRESS_URL: 'http://localhost',
      ...settings,
    };
    const child = spawn(process.execPath, [BIN, 'serve'], {
      env,
      stdio: ['ignore', openSync(log, 'w'), 'ignore'],
    });
    const ended = once(child, 'close');
    const stop = (): boolean => child.kill();
    process.on('exit', stop);
    try {
      await sleep(SETTLE_MS);
      const port = /"port":(\d+)/.exec(readFileSync(log, 'utf8'))?.[1];
      if (!port) throw new Error('the service did not start');
      return await use(new Service(`http://127.0.0.1:${port}`, child.pid as number, folder));
    } finally {
      process.off('exit', stop);
      stop();
      await ended;
      rmSync(folder, { recursive: true });
    }
  }

  async upload(site: string, archive: string): Promise<void> {
    await text(await this.#send('POST', `/api/v1/sites/${site}/revisions`, createReadStream(archive)));
  }

  async write(site: string, path: string, content: string): Promise<void> {
    await text(await this.#send('PUT', `/api/v1/sites/${site}/files/${path}`, content));
  }

  async read(site: string, path: string, expected: string): Promise<string> {
    const body = await text(await this.#send('GET', `/sites/${site}${path}`));
    if (!body.includes(expected)) throw new Error(`${path} lacks "${expected}"`);
    return body;
  }

  /** Saves the site as a tar, and gives the file. */
  async export(site: string): Promise<string> {
    const file = join(this.#folder, `${performance.now()}.tar`);
    await pipeline(
      await this.#send('GET', `/api/v1/sites/${site}/archive?format=tar`),
      createWriteStream(file, { highWaterMark: 1 << 22 }),
    );
    return file;
  }

  /** The proportional set size of the service and its workers, in MiB. It needs Linux. */
  memory(): number {
    const children =
      readFileSync(`/proc/${this.#pid}/task/${this.#pid}/children`, 'utf8').match(/\d+/g) ?? [];
    const sizes = [this.#pid, ...children].map(proportionalKiB);
    return sizes.reduce((sum, size) => sum + size, 0) / 1024;
  }

  async #send(method: string, path: string, body: Readable | string = ''): Promise<IncomingMessage> {
    const sent = request(this.origin + path, { method, headers: { Authorization: 'Bearer bench' } });
    if (typeof body === 'string') sent.end(body);
    else body.pipe(sent);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    if (Number(response.statusCode) >= 300) throw new Error(`${method} ${path}: ${await text(response)}`);
    return response;
  }
}

/** Zero for a process that has just ended. */
function proportionalKiB(pid: number | string): number {
  try {
    return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/** Throws unless the tar has every page, whole. Returns the names of all its files. */
export async function verifyExport(file: string, count: number, hasContents = true): Promise<string[]> {
  const entries = extract();
  createReadStream(file).pipe(entries as unknown as NodeJS.WritableStream);
  const names: string[] = [];
  let whole = 0;
  for await (const entry of entries) {
    const slug = /^(?:posts\/)?(post-\d+)/.exec(entry.header.name)?.[1];
    names.push(entry.header.name);
    const html = await text(entry as AsyncIterable<Buffer>);
    whole += Number(
      html.includes(`The end of ${slug}.`) &&
        (!hasContents || html.includes('class="toc"') || html.split(/<h[23] id/).length <= 3),
    );
  }
  rmSync(file);
  if (whole !== count) throw new Error(`the export has ${whole} whole pages of ${count}`);
  return names;
}
