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

const NOTHING = new Int32Array(new SharedArrayBuffer(4));
const TURN_MS = 0.3;
let gaveWayAt = 0;

/**
 * Sleeps for an instant, between two pieces of work. However low its priority, a busy thread otherwise keeps its
 * core until the scheduler's next tick, which takes as long as some hundreds of hits.
 */
export function giveWay(): void {
  if (performance.now() - gaveWayAt < TURN_MS) return;
  Atomics.wait(NOTHING, 0, 0, 0.001);
  gaveWayAt = performance.now();
}
