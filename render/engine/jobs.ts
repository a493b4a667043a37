/** The messages between the pool and its workers. */

import type { Limits } from '../../common/limits.js';
import type { Diagnostic, ProblemData } from '../../common/problem.js';
import type { FetchBlobs } from '../../storage/blob-cache.js';
import type { BlobRow } from '../../storage/blob-rows.js';
import type { BlobRef } from '../../storage/blobs.js';
import type { StorageOptions } from '../../storage/reader.js';
import type { BuildTarget, RemoteTheme } from '../contract/dialect.js';
import type { HeaderChange } from '../site/headers-file.js';
import type { Dependencies } from './dependencies.js';
import type { SiteAddresses } from './missing-paths.js';
import type { RequestPath, Snapshot } from './snapshot.js';

/** How long a job or a task that hit a limit fails without running again. */
export const OVERRUN_MEMORY_MS = 5 * 60_000;

/** The problems of tasks that ran out of time or memory. A task is one run of a rule, or one file's metadata. */
export type TaskOverruns = Map<string, ProblemData>;

export interface WorkerConfig {
  storage: StorageOptions;
  limits: Limits;
  /** The renderer's version, which is part of every cache key. */
  version: string;
  /** Whether a new worker renders a sample page while it waits for its first job. */
  warmUp: boolean;
}

export interface Inspection {
  dialect: string;
  diagnostics: Diagnostic[];
}

export type Output =
  | { kind: 'file'; name: string; blob: BlobRef; isSourceText?: boolean }
  | { kind: 'rendered'; name: string; hash: string; body: Buffer; fresh: boolean; diagnostics: Diagnostic[] }
  | { kind: 'redirect'; name: string; to: string; status: number }
  | FailedOutput;

/** An output that has a body. */
export type ContentOutput = Extract<Output, { kind: 'file' | 'rendered' }>;

/** A result that the main thread reads from the cache by id, which is much cheaper than sending it over IPC. */
export interface CachedOutput {
  kind: 'cached';
  name: string;
  id: number;
  hash: string;
  diagnostics: Diagnostic[];
}

export interface FailedOutput {
  kind: 'failed';
  name: string;
  problem: ProblemData;
}

/** What checking one output has found. */
export interface OutputReport {
  kind: 'report';
  name: string;
  diagnostics: Diagnostic[];
  /** The element ids of an HTML output. */
  ids?: string[];
  /** The smallest copy of each picture in the output. Rendering a copy shows whether the picture is damaged. */
  pictures?: string[];
  /** The output's links to fragments, each with the error to report if the target has no such id. */
  anchors: { name: string; id: string; error: Diagnostic }[];
}

/** The response to a URL path. A 404 has an output if the site has a page for it. */
export interface SiteResponse {
  status: number;
  output?: Output;
  /** True for 404s and wildcard redirects, which random URLs must not fill the cache with. */
  isCatchAll?: boolean;
  /** The changes that `_headers` makes to the response's headers. */
  headers?: HeaderChange[];
  dependencies?: Dependencies;
  /** True if a limit may have shaped the response, as when a feed lacks the text of a slow page. */
  isProvisional?: boolean;
}

/** The outputs of an export, and warnings about those that had to be left out. */
export interface OutputNames {
  names: string[];
  diagnostics: Diagnostic[];
}

type BatchJob = { snapshot: Snapshot; names: string[] };

export interface Jobs {
  /** Frees the memory that earlier jobs took. */
  releaseMemory(job: null): Promise<void>;
  /** Finds the dialect. It fails if the site's settings file cannot be read. */
  detect(job: { snapshot: Snapshot }): Promise<string>;
  inspect(job: { snapshot: Snapshot }): Promise<Inspection>;
  findTheme(job: { snapshot: Snapshot }): Promise<RemoteTheme | undefined>;
  /** A rendered output whose hash is `knownHash` comes without its bytes. */
  respond(job: { snapshot: Snapshot; path: RequestPath; knownHash?: string }): Promise<SiteResponse>;
  addresses(job: { snapshot: Snapshot }): Promise<SiteAddresses>;
  /** The digests of the metadata indexes that routing uses. */
  indexes(job: { snapshot: Snapshot }): Promise<string[]>;
  names(job: { snapshot: Snapshot }): Promise<OutputNames>;
  /** Filters `names` down to the rendered outputs that the site has. */
  existing(job: BatchJob): Promise<string[]>;
  /** The outputs for `names`, in order. It stops early if their bodies add up to too many bytes. */
  outputs(job: BatchJob): Promise<(Output | CachedOutput)[]>;
  output(job: { snapshot: Snapshot; name: string }): Promise<Output>;
  /** The name of the output that a source is shown in. */
  findOutput(job: { snapshot: Snapshot; source: string }): Promise<string | undefined>;
  checkOutputs(job: BatchJob & { withLinks: boolean }): Promise<(OutputReport | FailedOutput)[]>;
  buildTarget(job: { snapshot: Snapshot }): Promise<BuildTarget>;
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

export interface JobRequest {
  name: JobName;
  input: unknown;
  /** The site's tasks that must fail without running. */
  overruns?: TaskOverruns;
  /** Has the worker print each task as it turns to it, to find the one that crashes. That is too slow to do always. */
  isTraced?: boolean;
}

/** A worker's request for blobs of a shared store, and the answer. */
export interface BlobRequest {
  blobRequest: number;
  args: Parameters<FetchBlobs>;
}

export type BlobReply = { blobRequest: number } & ({ rows: BlobRow[] } | { problem: ProblemData });

export type JobReply = ({ value: unknown } | { problem: ProblemData }) & {
  /** The names of the rules that ran, rather than being found in the cache. */
  runs?: string[];
  hasReadClock?: boolean;
  /** The tasks that ran out of time or memory in this job. */
  overruns?: TaskOverruns;
  /** The error from writing the job's results to the cache. It is logged, and fails no request. */
  cacheError?: string;
};

/** What the watchdog prints on standard output before it kills its worker. */
export interface Overrun {
  /** `wait` means that the worker got too little of the processor to finish, which is no fault of the page. */
  limit: 'renderMs' | 'renderBytes' | 'wait';
  path: string;
  /** The task that is to blame. Empty if none is. */
  task: string;
}
