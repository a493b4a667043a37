import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import type { Limits } from '../../../common/limits.js';
import type { Overrun } from '../jobs.js';
import { HEADER_BYTES, IDLE, PATH_LENGTH, TASK } from './watchdog.js';

const INTERVAL_MS = 25;
/** Time for an interpreter to notice the deadline and stop by itself. */
const GRACE_MS = 500;

const { shared, limits } = workerData as { shared: SharedArrayBuffer; limits: Limits };
const header = new Int32Array(shared, 0, 2);
const parent = process.ppid;
/** What Node and the loaded code take is not charged to a render. */
const maxResident = process.memoryUsage.rss() + limits.renderBytes;

let watched = IDLE;
let since = 0;

setInterval(() => {
  if (process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  const task = Atomics.load(header, TASK);
  if (task !== watched) [watched, since] = [task, performance.now()];
  if (task === IDLE) return;
  if (performance.now() - since > limits.renderMs + GRACE_MS) end('renderMs');
  if (process.memoryUsage.rss() > maxResident) end('renderBytes');
}, INTERVAL_MS);

function end(limit: Overrun['limit']): void {
  const path = Buffer.from(shared, HEADER_BYTES, header[PATH_LENGTH]).toString();
  writeSync(1, `\n${JSON.stringify({ limit, path } satisfies Overrun)}\n`);
  process.kill(process.pid, 'SIGKILL');
}
