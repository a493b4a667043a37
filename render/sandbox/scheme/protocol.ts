/** The JSON messages into and out of the Scheme sandbox, which is given no host function. */
import type { SourceLocation } from '../../../common/problem.js';

export interface SchemeTask {
  path: string;
  text: string;
  /** Expansion stops at the first form that begins after this offset. */
  upTo: number;
  /** A file to load first, if it exists. */
  prelude: string;
  /** The files asked for so far; null for one that does not exist. */
  files: Record<string, string | null>;
  clock?: number;
  includeDepth: number;
  outputBytes: number;
}

export type SchemeResult =
  | { output: string }
  /** The host must add this to the task, and run it again. */
  | { needs: 'clock' | { file: string } }
  | { error: string; location: SourceLocation; limit?: 'includeDepth' | 'outputBytes' | 'renderBytes' };
