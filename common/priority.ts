import { getPriority, setPriority } from 'node:os';

const NICENESS = 8;

/**
 * Lowers a process's CPU priority, so that cache hits do not wait behind uploads and renders. On Linux, pid
 * 0 means the calling thread alone.
 */
export function lowerPriority(pid: number): void {
  try {
    setPriority(pid, Math.min(19, getPriority() + NICENESS));
  } catch {
    // The process has ended, or the system forbids it. Only latency suffers.
  }
}
