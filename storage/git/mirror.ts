import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Limits, limitError } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { DEFAULT_BRANCH, parseRefs, type RemoteRefs, refName, refsToTry, type Tip } from './refs.js';
import { loginConfig, type Remote, withoutToken } from './remote.js';
import { GitFailure, git } from './run.js';

const TIP = 'refs/lazypress/tip';
const SIZE_CHECK_MS = 200;
const MAX_REASON = 1000;
/** Every fetch is kept as one pack, and old tips are dropped when the packs are joined. */
const CONFIG = { 'fetch.unpackLimit': '1', 'gc.autoDetach': 'false', 'gc.pruneExpire': 'now' };
const NO_SUCH_REF = /couldn't find remote ref/;
const REFUSED =
  /could not read Username|Authentication failed|error: 40[13]|Permission denied|Host key verification/;
const ABSENT =
  /couldn't find remote ref|not our ref|repository .*not found|does not appear to be a git|dumb http|error: 30\d/i;
const DAMAGED = /corrupt|bad object|\.lock|not a git repository|unresolved delta|did not send all necessary/i;

/** A site's shallow copy of its repository. It only saves fetching, and can be deleted at any time. */
export class Mirror {
  readonly folder: string;
  /**
   * A file that exists only between complete fetches. Without it, the mirror may hold stale locks, and is
   * recreated.
   */
  readonly #cleanMarker: string;

  constructor(dataDir: string, site: string) {
    this.folder = join(dataDir, 'git', site);
    this.#cleanMarker = join(this.folder, 'sound');
  }

  /** Fetches the tip of the branch. Throws `busy` if a retry might succeed. */
  async fetch(remote: Remote, limits: Limits, stop: AbortSignal): Promise<Tip> {
    await this.#open();
    const overrun = new AbortController();
    const allowed = (await this.#packBytes()) + limits.uploadBytes;
    const checkSize = async (): Promise<void> => {
      if ((await this.#packBytes()) > allowed) overrun.abort(limitError(limits, 'uploadBytes'));
    };
    const timers = [
      setInterval(checkSize, SIZE_CHECK_MS),
      setTimeout(() => overrun.abort(limitError(limits, 'fetchMs')), limits.fetchMs),
    ];
    const signal = AbortSignal.any([stop, overrun.signal]);
    try {
      const tip = await this.#fetchTip(remote, signal).catch(async (error: Error) => {
        const format = /mismatched algorithms.*server (sha\d+)/.exec(error.message)?.[1];
        if (!format) throw error;
        await this.#create(format);
        return this.#fetchTip(remote, signal);
      });
      await checkSize();
      signal.throwIfAborted();
      await writeFile(this.#cleanMarker, '');
      return tip;
    } catch (error) {
      if (error instanceof GitFailure && !DAMAGED.test(error.message)) await writeFile(this.#cleanMarker, '');
      else await this.remove();
      throw error instanceof GitFailure ? explain(error, remote) : error;
    } finally {
      for (const timer of timers) clearTimeout(timer);
    }
  }

  /** Asks the remote what it has, and fetches nothing. */
  async listRefs(remote: Remote, limits: Limits, stop: AbortSignal): Promise<RemoteRefs> {
    const overrun = new AbortController();
    const timer = setTimeout(() => overrun.abort(limitError(limits, 'fetchMs')), limits.fetchMs);
    await mkdir(this.folder, { recursive: true });
    const options = {
      folder: this.folder,
      config: loginConfig(remote),
      signal: AbortSignal.any([stop, overrun.signal]),
    };
    const name = refName(remote.branch);
    const patterns = ['HEAD', 'refs/heads/*', ...(name ? [`refs/tags/${name}`, `refs/tags/${name}^{}`] : [])];
    const listing = await git(['ls-remote', '--symref', '--', remote.url, ...patterns], options)
      .then(String, (error: unknown) =>
        Promise.reject(error instanceof GitFailure ? explain(error, remote) : error),
      )
      .finally(() => clearTimeout(timer));
    return parseRefs(listing, remote);
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  async #open(): Promise<void> {
    if (existsSync(this.#cleanMarker)) return rm(this.#cleanMarker);
    await this.#create('sha1');
  }

  /** A repository can fetch only from one with the same hash function. */
  async #create(objectFormat: string): Promise<void> {
    await this.remove();
    await mkdir(this.folder, { recursive: true });
    await git(['init', '--bare', '--quiet', '--template=', `--object-format=${objectFormat}`], {
      folder: this.folder,
    });
  }

  async #fetchTip(remote: Remote, signal: AbortSignal): Promise<Tip> {
    const options = { folder: this.folder, config: { ...CONFIG, ...loginConfig(remote) }, signal };
    const run = async (...args: string[]): Promise<string> => String(await git(args, options));
    const branch =
      remote.ref ??
      refName(remote.branch) ??
      DEFAULT_BRANCH.exec(await run('ls-remote', '--symref', '--', remote.url, 'HEAD'))?.[1];
    const flags = ['--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules'];
    await fetchFirst(refsToTry(remote, branch), (ref) =>
      run('fetch', ...flags, '--', remote.url, `+${ref}:${TIP}`),
    );
    return { branch, commit: (await run('rev-parse', '--verify', `${TIP}^{commit}`)).trim() };
  }

  async #packBytes(): Promise<number> {
    const packs = join(this.folder, 'objects', 'pack');
    // Files come and go while git works.
    const names = await readdir(packs).catch(() => []);
    const sizes = names.map((name) =>
      stat(join(packs, name)).then(
        ({ size }) => size,
        () => 0,
      ),
    );
    return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
  }
}

/** Fetches the first of some refs that the remote has. If it has none, the error names the first. */
async function fetchFirst(refs: string[], fetch: (ref: string) => Promise<unknown>): Promise<unknown> {
  let missing: GitFailure | undefined;
  for (const ref of refs) {
    try {
      return await fetch(ref);
    } catch (error) {
      if (!(error instanceof GitFailure && NO_SUCH_REF.test(error.message))) throw error;
      missing ??= error;
    }
  }
  throw missing;
}

function explain({ message }: GitFailure, remote: Remote): Problem {
  const reason = withoutToken(message, remote).slice(0, MAX_REASON);
  if (REFUSED.test(reason)) return new Problem('invalid', `authentication failed: ${reason}`);
  const hint = /error: 30\d/.test(reason) ? ' (a token is not sent after a redirect; set the final URL)' : '';
  return new Problem(ABSENT.test(reason) ? 'invalid' : 'busy', reason + hint);
}
