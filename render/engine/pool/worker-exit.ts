/** Works out why a worker has ended, from what it printed. */

import { type Limits, limitError } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import type { JobReply, Overrun } from '../jobs.js';

export interface WorkerExit {
  /** The answer to the job that it was doing. */
  reply: JobReply;
  isOutOfMemory: boolean;
  /** True if native code or V8 gave up, and it is not known in which task. */
  isUnexplainedCrash: boolean;
}

export interface LastWords {
  stdout: string;
  stderr: string;
  /** The signal or the exit code. */
  ending: string;
}

/** Matches V8's fatal errors about size, such as `JavaScript heap out of memory`. */
const OUT_OF_MEMORY = /heap out of memory|invalid (size|array length|table size)/i;
const CRASH_SIGNALS = new Set(['SIGABRT', 'SIGBUS', 'SIGFPE', 'SIGILL', 'SIGSEGV', 'SIGTRAP']);

export function explainExit({ stdout, stderr, ending }: LastWords, limits: Limits): WorkerExit {
  const overrun = lastPrinted<Partial<Overrun>>(stdout, 'overrun') ?? {};
  const limit = overrun.limit ?? (OUT_OF_MEMORY.test(stderr) ? 'renderBytes' : undefined);
  const exit = { isOutOfMemory: limit === 'renderBytes', isUnexplainedCrash: false };
  if (limit === 'wait')
    return { ...exit, reply: blame(new Problem('busy', 'the machine is too busy to finish the render')) };
  if (limit)
    return {
      ...exit,
      reply: blame(limitError(limits, limit, { path: overrun.path || undefined }), overrun.task),
    };

  const hasCrashed = CRASH_SIGNALS.has(ending);
  const task = hasCrashed && lastPrinted<string>(stdout, 'running');
  if (task)
    return { ...exit, reply: blame(new Problem('render-limit', 'the source crashes the renderer'), task) };
  const cause = stderr.trim();
  const problem = new Problem('internal', `the render worker died (${ending})${cause && `: ${cause}`}`);
  return { ...exit, isUnexplainedCrash: hasCrashed, reply: blame(problem) };
}

function blame(problem: Problem, task?: string): JobReply {
  const data = problem.toData();
  // Many outputs may need the task, so its problem does not name the one that asked this time.
  return { problem: data, overruns: task ? new Map([[task, { ...data, path: undefined }]]) : undefined };
}

/** The value of the last line of the form `{"key":value}`. */
function lastPrinted<Value>(stdout: string, key: string): Value | undefined {
  const line = stdout.split('\n').findLast((each) => each.startsWith(`{"${key}":`) && each.endsWith('}'));
  return line && JSON.parse(line)[key];
}
