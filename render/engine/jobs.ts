/** The messages between the pool and its workers. */
import type { BlobRef } from '../../storage/blobs.js';
import type { Limits } from '../../storage/limits.js';
import type { Diagnostic, ProblemData } from '../../storage/problem.js';
import type { StorageOptions } from '../../storage/thread.js';
import type { View } from './view.js';

export interface WorkerOptions extends StorageOptions {
  limits: Limits;
  version: string;
}

export type Output =
  | { kind: 'file'; name: string; blob: BlobRef; isSourceText?: boolean }
  | { kind: 'rendered'; name: string; hash: string; body: Buffer; fresh: boolean; diagnostics: Diagnostic[] }
  | { kind: 'redirect'; name: string; to: string; status: number }
  | { kind: 'failed'; name: string; problem: ProblemData };

/** The answer to a URL path. A 404 has an output if the site has a page for it. */
export interface Answer {
  status: number;
  output?: Output;
}

export interface Jobs {
  /** Finds the dialect. It fails if the site's settings file cannot be read. */
  detect(job: { view: View }): Promise<string>;
  inspect(job: { view: View }): Promise<Diagnostic[]>;
  answer(job: { view: View; path: string }): Promise<Answer>;
  names(job: { view: View }): Promise<string[]>;
  /** Outputs for the first names, in order: all of them, unless they add up to too many bytes. */
  outputs(job: { view: View; names: string[] }): Promise<Output[]>;
  document(job: {
    name: string;
    content: Buffer;
    fragment: boolean;
    clock: number;
  }): Promise<{ body: Buffer; diagnostics: Diagnostic[] }>;
}

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobValue<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export interface Request {
  name: JobName;
  input: unknown;
}

export type Reply = ({ value: unknown } | { problem: ProblemData }) & {
  /** The names of the rules that ran, rather than being found in the cache. */
  runs?: string[];
  /** Why the results could not be stored, which fails no request. */
  cacheFault?: string;
};

/** What a worker writes to its standard output when it ends itself for overrunning. */
export interface Overrun {
  limit: 'renderMs' | 'renderBytes';
  path: string;
}
