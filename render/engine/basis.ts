/**
 * What a response rests on, in brief. With it, the main thread can tell that an edit has left a cached response as it
 * was, and need not ask a worker. That takes reads during edits from 0.2 of their usual rate to nearly all of it.
 */

export interface Basis {
  /** The files whose contents it depends on. */
  files: string[];
  /** The digests of the metadata indexes that it used. */
  indexes: string[];
  /** The times at which the clock gives the answers that it was given. */
  period: Period;
}

/** From a time, and up to but not including another. */
export interface Period {
  from: number;
  until: number;
}

/** The same, as a worker collects it: a tree that shares its branches. Reads of names alone are not in it. */
export type Support = { file: string } | { index: string } | Period | 'anything' | Support[];

const MAX_FILES = 64;
const MAX_STEPS = 5000;

/** Undefined if it rests on too much. */
export function summarise(support: Support): Basis | undefined {
  const [files, indexes, seen] = [new Set<string>(), new Set<string>(), new Set([support])];
  const period = { from: -Infinity, until: Infinity };
  for (const each of seen) {
    if (each === 'anything' || seen.size > MAX_STEPS || files.size > MAX_FILES) return undefined;
    if (Array.isArray(each)) for (const inner of each) seen.add(inner);
    else if ('file' in each) files.add(each.file);
    else if ('index' in each) indexes.add(each.index);
    else {
      period.from = Math.max(period.from, each.from);
      period.until = Math.min(period.until, each.until);
    }
  }
  return { files: [...files], indexes: [...indexes], period };
}
