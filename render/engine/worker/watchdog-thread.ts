import { workerData } from 'node:worker_threads';
import type { Limits } from '../../../common/limits.js';
import type { Overrun } from '../jobs.js';
import { cpuMs, print, wallMs } from './watchdog.js';
import { WatchdogMemory } from './watchdog-memory.js';

const INTERVAL_MS = 25;
/** Time for an interpreter to notice the deadline and stop by itself. */
const GRACE_MS = 500;
/** A task is blamed for a full worker only if it took this share of the limit. Any other just happened to be running. */
const BLAMED_SHARE = 1 / 3;

const { shared, limits } = workerData as { shared: SharedArrayBuffer; limits: Limits };
const memory = new WatchdogMemory(shared);
const parent = process.ppid;
/** The memory that Node and the loaded code take does not count against a render's limit. */
const maxResident = process.memoryUsage.rss() + limits.renderBytes;
/** For each slot, the span that was last seen there, and the worker's memory when it was first seen. */
const seen: { serial: number; resident: number }[] = [];
let suspect = '';

setInterval(() => {
  if (process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  // The clocks are read before the deadlines, since this thread may be held up between the two.
  const cpu = cpuMs();
  const wall = wallMs();
  const { depth, wallDeadline } = memory;
  if (wallDeadline === Number.POSITIVE_INFINITY) return;
  if (cpu > memory.deadlineAt(depth) + GRACE_MS) end('renderMs', memory.taskAt(depth));
  if (wall > wallDeadline) end('wait', '');
  watchMemory(depth);
}, INTERVAL_MS);

function watchMemory(depth: number): void {
  const resident = process.memoryUsage.rss();
  let task = '';
  for (let slot = 0; slot <= depth; slot++) {
    const serial = memory.serialAt(slot);
    const start = seen[slot]?.serial === serial ? (seen[slot]?.resident as number) : resident;
    seen[slot] = { serial, resident: start };
    if (resident - start > limits.renderBytes * BLAMED_SHARE) task = memory.taskAt(slot) || task;
  }
  if (resident > maxResident) end('renderBytes', task);
  // V8 may abort the worker before it reaches the limit, so the pool hears of each suspect at once.
  if (task !== suspect) print({ overrun: { path: memory.path, task } });
  suspect = task;
}

function end(limit: Overrun['limit'], task: string): void {
  print({ overrun: { limit, path: memory.path, task } satisfies Overrun });
  process.kill(process.pid, 'SIGKILL');
}
