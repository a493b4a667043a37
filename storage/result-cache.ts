import type { Diagnostic } from '../common/problem.js';

/** A rule's result, with the reads and the key that tell whether it is still valid. */
export interface CachedResult {
  site: string;
  task: string;
  key: string;
  reads: string;
  hash: string;
  diagnostics: Diagnostic[];
  body: Buffer;
}

/** A stored result without its body, which `id` fetches. */
export interface ResultSummary extends Pick<CachedResult, 'key' | 'reads' | 'hash' | 'diagnostics'> {
  id: number;
}

export interface ResultCache {
  /** The newest result for each distinct list of reads that runs of a task have made, newest first. */
  summaries(task: string): Promise<ResultSummary[]>;
  summary(task: string, key: string): Promise<ResultSummary | undefined>;
  /** Undefined if the result has been dropped. */
  body(id: number): Promise<Buffer | undefined>;
  /** Call it before slow work. The cache's log cannot be emptied while anybody is reading. */
  endReads(): void;
  /** Adds results, and drops the oldest ones beyond the size bound. */
  add(results: CachedResult[]): Promise<void>;
  forget(site: string): Promise<void>;
}
