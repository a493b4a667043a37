import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import type { Limits } from '../../../common/limits.js';
import type { Overrun } from '../jobs.js';
import { CPU_DEADLINE, cpuMs, HEADER_BYTES, PATH_LENGTH, WALL_DEADLINE, wallMs } from './watchdog.js';

const INTERVAL_MS = 25;
/** Time for an interpreter to notice the deadline and stop by itself. */
const GRACE_MS = 500;

const { shared, limits } = workerData as { shared: SharedArrayBuffer; limits: Limits };
const header = new Float64Array(shared, 0, 3);
const parent = process.ppid;
/** The memory that Node and the loaded code take does not count against a render's limit. */
const maxResident = process.memoryUsage.rss() + limits.renderBytes;

setInterval(() => {
  if (process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  const cpuDeadline = header[CPU_DEADLINE] as number;
  const wallDeadline = header[WALL_DEADLINE] as number;
  if (wallDeadline === Number.POSITIVE_INFINITY) return;
  if (cpuMs() > cpuDeadline + GRACE_MS) end('renderMs');
  if (wallMs() > wallDeadline) end('wait');
  if (process.memoryUsage.rss() > maxResident) end('renderBytes');
}, INTERVAL_MS);

function end(limit: Overrun['limit']): void {
  const path = Buffer.from(shared, HEADER_BYTES, header[PATH_LENGTH]).toString();
  writeSync(1, `\n${JSON.stringify({ limit, path } satisfies Overrun)}\n`);
  process.kill(process.pid, 'SIGKILL');
}
