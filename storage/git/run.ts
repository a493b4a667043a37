/** Runs the git binary: with no shell, no prompt, no hooks, and none of the host's git configuration. */
import { spawn } from 'node:child_process';
import { devNull } from 'node:os';
import type { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { Problem } from '../../common/problem.js';

export interface GitOptions {
  /** A bare repository. */
  folder: string;
  /** git settings. They are passed in the environment, which other users of the machine cannot read. */
  config?: Record<string, string>;
  input?: string;
  /** Kills git and all that it has started. The run then fails with the signal's reason. */
  signal?: AbortSignal;
}

/** git exited with an error, and the message is its stderr. */
export class GitFailure extends Error {}

/** What git needs to find itself, and to reach a remote from this machine. */
const INHERITED = /^(PATH|SSH_AUTH_SOCK|SSL_CERT_(FILE|DIR)|GIT_SSL_CA(INFO|PATH)|(https?|all|no)_proxy)$/i;
const CONFIG = { 'core.hooksPath': devNull, 'credential.helper': '' };

export async function git(args: string[], options: GitOptions): Promise<Buffer> {
  const { stdout, ended } = startGit(args, options);
  return (await Promise.all([buffer(stdout), ended]))[0];
}

export function startGit(
  args: string[],
  { folder, config, input, signal }: GitOptions,
): { stdout: Readable; ended: Promise<void> } {
  signal?.throwIfAborted();
  // `detached` gives git its own session, so ssh has no terminal to prompt on.
  const child = spawn('git', args, { env: environment(folder, { ...CONFIG, ...config }), detached: true });
  const kill = (): void => {
    try {
      process.kill(-(child.pid as number), 'SIGKILL');
    } catch {
      // It has already ended.
    }
  };
  signal?.addEventListener('abort', kill);
  child.stdin.on('error', () => {}).end(input);

  const exited = new Promise((resolve, reject) => {
    child.on('close', resolve);
    child.on('error', ({ message }) => reject(new Problem('internal', `git cannot be run: ${message}`)));
  });
  const ended = Promise.all([exited, text(child.stderr)])
    .then(([code, stderr]) => {
      signal?.throwIfAborted();
      if (code !== 0) throw new GitFailure(cleanStderr(stderr) || `git ${args[0]} failed`);
    })
    .finally(() => signal?.removeEventListener('abort', kill));
  ended.catch(() => {}); // The caller awaits it once it has read the output.
  return { stdout: child.stdout, ended };
}

function environment(folder: string, config: Record<string, string>): NodeJS.ProcessEnv {
  const settings = Object.entries(config);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    ...Object.fromEntries(settings.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(settings.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    GIT_CONFIG_COUNT: String(settings.length),
    GIT_CONFIG_GLOBAL: devNull,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ALLOW_PROTOCOL: 'http:https:ssh',
    GIT_TERMINAL_PROMPT: '0',
    GIT_DIR: folder,
    HOME: folder,
    LC_ALL: 'C',
  };
}

const cleanStderr = (stderr: string): string =>
  stderr
    .replace(/^(fatal|error): /gm, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
