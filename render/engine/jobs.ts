/** The messages between the pool and its workers. */

import type { BlobRef } from '../../storage/blobs.js';
import type { Limits } from '../../storage/limits.js';
import type { Diagnostic, ProblemData } from '../../storage/problem.js';
import type { StorageOptions } from '../../storage/thread.js';
import type { Destination } from './dialect.js';
import type { View } from './view.js';

/** A deadline can be missed because the machine was busy, so an overrun is not remembered for ever. */
export const OVERRUN_MEMORY_MS = 5 * 60_000;

export interface WorkerOptions extends StorageOptions {
  limits: Limits;
  version: string;
}

export type Output =
  | { kind: 'file'; name: string; blob: BlobRef; isSourceText?: boolean }
  | { kind: 'rendered'; name: string; hash: string; body: Buffer; fresh: boolean; diagnostics: Diagnostic[] }
  | { kind: 'redirect'; name: string; to: string; status: number }
  | Failed;

/** A rendered output that the serving thread can read from the cache, which is far cheaper than sending it. */
export interface Cached {
  kind: 'cached';
  name: string;
  id: number;
  hash: string;
  diagnostics: Diagnostic[];
}

export interface Failed {
  kind: 'failed';
  name: string;
  problem: ProblemData;
}

/** What checking one output has found. */
export interface Audit {
  kind: 'audit';
  name: string;
  diagnostics: Diagnostic[];
  /** Absent unless it is HTML. */
  ids?: string[];
  /** Its links to places within outputs, each with the fault that it is if there is no such place. */
  anchors: { name: string; id: string; fault: Diagnostic }[];
}

/** The answer to a URL path. A 404 has an output if the site has a page for it. */
export interface Answer {
  status: number;
  output?: Output;
  /** Whether anyone can make up endless addresses that get such an answer. */
  isOneOfMany?: boolean;
}

export interface Jobs {
  /** Finds the dialect. It fails if the site's settings file cannot be read. */
  detect(job: { view: View }): Promise<string>;
  inspect(job: { view: View }): Promise<Diagnostic[]>;
  answer(job: { view: View; path: string }): Promise<Answer>;
  names(job: { view: View }): Promise<string[]>;
  /** Outputs for the first names, in order: all of them, unless they add up to too many bytes. */
  outputs(job: { view: View; names: string[] }): Promise<(Output | Cached)[]>;
  output(job: { view: View; name: string }): Promise<Output>;
  audits(job: { view: View; names: string[] }): Promise<(Audit | Failed)[]>;
  destination(job: { view: View }): Promise<Destination>;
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
  /** Whether traffic is so heavy that it is worth slowing the job a little for the sake of hits. */
  givesWay?: boolean;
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
