import { getPriority, setPriority } from 'node:os';

const NICENESS = 8;

/**
 * Lowers a process's share of the processor, so that a cached page never waits behind an upload or a render.
 * On Linux, 0 names the calling thread alone.
 */
export function yieldToServing(pid: number): void {
  try {
    setPriority(pid, Math.min(19, getPriority() + NICENESS));
  } catch {
    // The process has ended, or the system forbids it. All still works, if less evenly.
  }
}
