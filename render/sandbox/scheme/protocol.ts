/** All that crosses into and out of the Scheme sandbox, as JSON. It is given no function of the host. */
import type { Place } from '../../engine/dialect.js';

export interface Task {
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

export type Answer =
  | { output: string }
  /** The task is to be run again with this added. */
  | { needs: 'clock' | { file: string } }
  | { error: string; place: Place; limit?: 'includeDepth' | 'outputBytes' | 'renderBytes' };
