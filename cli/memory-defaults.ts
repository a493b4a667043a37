/** The defaults that depend on the machine's memory. They fit together even if every worker reaches its limit at once. */

import { LIMITS, MiB } from '../common/limits.js';

export const MIN_RENDER_BYTES = 64 * MiB;
/** What the service itself takes, apart from its cache of responses. */
const SERVICE_BYTES = 128 * MiB;
/** What a worker takes before it renders, and what it may add before its watchdog looks. */
const WORKER_BYTES = 48 * MiB;
/** There is no second worker for a site until each render can have this much. */
const COMFORTABLE_RENDER_BYTES = 200 * MiB;
const MAX_WORKERS = 8;

interface MemorySettings {
  workers: number;
  memoryBytes: number;
  renderBytes: number;
}

/** Fills in the settings that have not been `given`. The pool has one process more than `workers`. */
export function fitMemory(
  { cores, bytes }: { cores: number; bytes: number },
  given: Partial<MemorySettings>,
): MemorySettings {
  const memoryBytes = given.memoryBytes ?? Math.min(128 * MiB, Math.floor(bytes / 12));
  const poolBytes = bytes - SERVICE_BYTES - memoryBytes;
  const processes = Math.floor(poolBytes / (WORKER_BYTES + (given.renderBytes ?? COMFORTABLE_RENDER_BYTES)));
  const workers = given.workers ?? Math.max(1, Math.min(cores, MAX_WORKERS, processes - 1));
  const share = Math.floor((poolBytes / (workers + 1) - WORKER_BYTES) / MiB) * MiB;
  const renderBytes =
    given.renderBytes ?? Math.min(LIMITS.renderBytes.initial, Math.max(MIN_RENDER_BYTES, share));
  return { workers, memoryBytes, renderBytes };
}
