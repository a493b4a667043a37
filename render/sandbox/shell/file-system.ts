import { posix } from 'node:path';
import type { ByteString, FsStat, IFileSystem } from 'just-bash';
import { enforceLimit } from '../../../common/limits.js';
import type { RenderContext } from '../../contract/rule.js';
import { decodeText, isBinary } from '../../text/encoding.js';

export const SITE_ROOT = '/site';

type Content = string | Uint8Array;
type Encoding = BufferEncoding | { encoding?: BufferEncoding | null };
/** An entry of the writable layer: a file's bytes, a folder, or a deletion. */
type WrittenEntry = Buffer | 'folder' | 'gone';

export interface FileSystemOptions {
  context: RenderContext;
  commands: Set<string>;
  /** Takes what is written below /dev. */
  device(path: string, text: string): void;
  /** Sees each file that is read as text, and may give other text in its place. */
  onRead(text: string, isExecuted: boolean): string;
}

const FOLDERS: Record<string, string[]> = {
  '/': ['bin', 'dev', 'site', 'tmp', 'usr'],
  '/usr': ['bin'],
  '/dev': [],
  '/tmp': [],
};
const COMMAND_FOLDERS = ['/bin', '/usr/bin'];

const toEncoding = (options?: Encoding): BufferEncoding =>
  (typeof options === 'string' ? options : options?.encoding) ?? 'utf8';

const failure = (code: string, reason: string, path: string): Error =>
  Object.assign(new Error(`${code}: ${reason}, '${path}'`), { code });

const missing = (path: string): Error => failure('ENOENT', 'no such file or directory', path);

/**
 * All the files that a script can see: the site's sources at /site, fetched when they are asked for,
 * under a layer that takes its writes and is thrown away. Nothing here touches the host.
 */
export class SandboxFileSystem implements IFileSystem {
  readonly #options: FileSystemOptions;
  readonly #written = new Map<string, WrittenEntry>();
  /** Paths at which the sources are hidden, with all that is below them. */
  readonly #masked = new Set<string>();
  /** just-bash reads a file's mode only just before executing it, which is how a read is known to be a run. */
  #aboutToRun: string | undefined;

  constructor(options: FileSystemOptions) {
    this.#options = options;
  }

  resolvePath(base: string, path: string): string {
    return posix.resolve('/', base, path).normalize('NFC');
  }

  async exists(path: string): Promise<boolean> {
    return (await this.#kind(path)) !== undefined;
  }

  async stat(path: string): Promise<FsStat> {
    this.#aboutToRun = undefined;
    const kind = await this.#kind(path);
    if (!kind) throw missing(path);
    const { context } = this.#options;
    const written = this.#written.get(this.resolvePath('/', path));
    const source = this.#source(path);
    const size =
      kind === 'file' && !written && source !== undefined ? await context.tree.lazySize(source) : undefined;
    const willRun = (): void => {
      this.#aboutToRun = path;
    };
    // Getters record reads lazily, so a script that only tests for a file depends on nothing more.
    return {
      isFile: kind === 'file',
      isDirectory: kind === 'folder',
      isSymbolicLink: false,
      identity: this.resolvePath('/', path),
      get mode() {
        willRun();
        return 0o755;
      },
      get size() {
        return size?.() ?? (Buffer.isBuffer(written) ? written.length : 0);
      },
      get mtime() {
        return new Date(context.now());
      },
    };
  }

  lstat(path: string): Promise<FsStat> {
    return this.stat(path);
  }

  async realpath(path: string): Promise<string> {
    if (!(await this.exists(path))) throw missing(path);
    return this.resolvePath('/', path);
  }

  /** A text file of the site reads as UTF-8 with LF line ends, however it was saved. */
  async readFileBuffer(path: string): Promise<Buffer> {
    const kind = await this.#kind(path);
    if (kind !== 'file')
      throw kind ? failure('EISDIR', 'illegal operation on a directory', path) : missing(path);
    const written = this.#written.get(this.resolvePath('/', path));
    const source = this.#source(path);
    if (Buffer.isBuffer(written)) return written;
    if (source === undefined) return Buffer.alloc(0);
    const { context } = this.#options;
    const bytes = (await context.tree.read(source)) as Buffer;
    return isBinary(bytes) ? bytes : Buffer.from(decodeText(bytes, source, (each) => context.report(each)));
  }

  async readFileBytes(path: string): Promise<ByteString> {
    return (await this.readFileBuffer(path)).toString('latin1') as unknown as ByteString;
  }

  async readFile(path: string, options?: Encoding): Promise<string> {
    const isExecuted = this.#aboutToRun === path;
    this.#aboutToRun = undefined;
    return this.#options.onRead((await this.readFileBuffer(path)).toString(toEncoding(options)), isExecuted);
  }

  async readdir(path: string): Promise<string[]> {
    const kind = await this.#kind(path);
    if (kind !== 'folder') throw kind ? failure('ENOTDIR', 'not a directory', path) : missing(path);
    const folder = this.resolvePath('/', path);
    const source = this.#source(folder);
    const names = new Set(COMMAND_FOLDERS.includes(folder) ? this.#options.commands : FOLDERS[folder]);
    if (source !== undefined)
      for (const { name } of await this.#options.context.tree.list(source)) names.add(name);
    for (const [each, written] of this.#written) {
      if (posix.dirname(each) === folder) names[written === 'gone' ? 'delete' : 'add'](posix.basename(each));
    }
    return [...names].sort();
  }

  async writeFile(path: string, content: Content, options?: Encoding): Promise<void> {
    const file = this.resolvePath('/', path);
    const bytes =
      typeof content === 'string' ? Buffer.from(content, toEncoding(options)) : Buffer.from(content);
    if (file.startsWith('/dev/') && !file.startsWith('/dev/fd/'))
      return this.#options.device(file, bytes.toString());
    if ((await this.#kind(file)) === 'folder')
      throw failure('EISDIR', 'illegal operation on a directory', path);
    enforceLimit(this.#options.context.limits, 'outputBytes', bytes.length);
    await this.mkdir(posix.dirname(file), { recursive: true });
    this.#written.set(file, bytes);
  }

  async appendFile(path: string, content: Content, options?: Encoding): Promise<void> {
    const added = typeof content === 'string' ? Buffer.from(content, toEncoding(options)) : content;
    const before = (await this.exists(path)) ? await this.readFileBuffer(path) : Buffer.alloc(0);
    await this.writeFile(path, Buffer.concat([before, added]));
  }

  async mkdir(path: string, { recursive = false } = {}): Promise<void> {
    const folder = this.resolvePath('/', path);
    const kind = await this.#kind(folder);
    if (kind === 'folder' && recursive) return;
    if (kind) throw failure('EEXIST', 'file already exists', path);
    if (recursive) await this.mkdir(posix.dirname(folder), { recursive });
    else await this.realpath(posix.dirname(folder));
    this.#written.set(folder, 'folder');
  }

  async rm(path: string, { recursive = false, force = false } = {}): Promise<void> {
    const target = this.resolvePath('/', path);
    const kind = await this.#kind(target);
    if (!kind && !force) throw missing(path);
    if (kind === 'folder' && !recursive && (await this.readdir(target)).length > 0) {
      throw failure('ENOTEMPTY', 'directory not empty', path);
    }
    for (const each of this.#written.keys()) if (each.startsWith(`${target}/`)) this.#written.delete(each);
    this.#written.set(target, 'gone');
    this.#masked.add(target);
  }

  async cp(from: string, to: string, { recursive = false } = {}): Promise<void> {
    if (!recursive || (await this.#kind(from)) !== 'folder')
      return this.writeFile(to, await this.readFileBuffer(from));
    if (`${to}/`.startsWith(`${from}/`)) throw failure('EINVAL', 'cannot copy a directory into itself', to);
    await this.mkdir(to, { recursive });
    for (const name of await this.readdir(from))
      await this.cp(`${from}/${name}`, `${to}/${name}`, { recursive });
  }

  async mv(from: string, to: string): Promise<void> {
    if (from === to) return;
    await this.cp(from, to, { recursive: true });
    await this.rm(from, { recursive: true });
  }

  /** Links are copies here, as they are in a stored site. */
  symlink(target: string, link: string): Promise<void> {
    return this.cp(this.resolvePath(posix.dirname(link), target), link, { recursive: true });
  }

  link(target: string, link: string): Promise<void> {
    return this.cp(target, link);
  }

  async readlink(path: string): Promise<string> {
    throw failure('EINVAL', 'invalid argument', await this.realpath(path));
  }

  /** Every file may be run, and is as old as its revision, so these two only check the path. */
  async chmod(path: string): Promise<void> {
    await this.realpath(path);
  }

  async utimes(path: string): Promise<void> {
    await this.realpath(path);
  }

  getAllPaths(): string[] {
    return [...this.#written].flatMap(([path, written]) => (written === 'gone' ? [] : path));
  }

  async #kind(raw: string): Promise<'file' | 'folder' | undefined> {
    const path = this.resolvePath('/', raw);
    const written = this.#written.get(path);
    if (written) return written === 'gone' ? undefined : written === 'folder' ? 'folder' : 'file';
    const source = this.#source(path);
    if (source !== undefined) return this.#options.context.tree.kind(source);
    if (Object.hasOwn(FOLDERS, path) || COMMAND_FOLDERS.includes(path)) return 'folder';
    const isCommand =
      COMMAND_FOLDERS.includes(posix.dirname(path)) && this.#options.commands.has(posix.basename(path));
    return isCommand || (path.startsWith('/dev/') && !path.startsWith('/dev/fd')) ? 'file' : undefined;
  }

  /** The path within the site. Undefined outside /site, and for a path that the script has deleted. */
  #source(raw: string): string | undefined {
    const path = this.resolvePath('/', raw);
    if (!`${path}/`.startsWith(`${SITE_ROOT}/`)) return undefined;
    for (let each = path; this.#masked.size > 0 && each !== '/'; each = posix.dirname(each)) {
      if (this.#masked.has(each)) return undefined;
    }
    return path.slice(SITE_ROOT.length + 1);
  }
}

/** A path of the sandbox as diagnostics show it. */
export const sitePath = (path: string): string =>
  path.startsWith(`${SITE_ROOT}/`) ? path.slice(SITE_ROOT.length + 1) : path;
