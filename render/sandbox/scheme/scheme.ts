import type { Limits } from '../../../common/limits.js';
import { limitError } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import { Machine } from './machine.js';
import type { SchemeResult, SchemeTask } from './protocol.js';

export interface SchemeHost {
  limits: Limits;
  read(path: string): Promise<string | undefined>;
  now(): number;
  isOverdue(): boolean;
}

let machine: Machine | undefined;

/**
 * Expands a schmaltz document. The sandbox cannot await, so when it needs a file it stops, and is run again
 * with that file. It is deterministic, so the second run gets at least as far.
 */
export async function expandForms(
  document: Pick<SchemeTask, 'path' | 'text' | 'upTo' | 'prelude' | 'files'>,
  host: SchemeHost,
): Promise<string> {
  const { limits } = host;
  const { path, files } = document;
  const task: SchemeTask = {
    ...document,
    includeDepth: limits.includeDepth,
    outputBytes: limits.outputBytes,
  };
  for (;;) {
    const outcome = await perform(task, host);
    if (!outcome || host.isOverdue())
      throw limitError(limits, host.isOverdue() ? 'renderMs' : 'renderBytes', { path });
    // A document can tamper with its own sandbox, so nothing in the answer is taken on trust.
    if ('output' in outcome) return String(outcome.output);
    if ('error' in outcome) {
      const location = {
        path: String(outcome.location?.path ?? path),
        line: Number(outcome.location?.line) || undefined,
      };
      const limit = (['includeDepth', 'outputBytes', 'renderBytes'] as const).find(
        (name) => name === outcome.limit,
      );
      throw limit
        ? limitError(limits, limit, location)
        : new Problem('invalid', String(outcome.error).slice(0, 500), location);
    }
    if (outcome.needs === 'clock') task.clock = host.now();
    else files[outcome.needs.file] = (await host.read(String(outcome.needs.file).normalize('NFC'))) ?? null;
  }
}

/** Starts the machine, unless it is running. */
export async function startMachine(limits: Limits): Promise<Machine> {
  // Half the memory limit, which leaves room for the host's copies of the input and output.
  machine ??= await loadInterpreter(() => Machine.start(limits.renderBytes / 2));
  return machine;
}

async function perform(
  task: SchemeTask,
  { limits, isOverdue }: SchemeHost,
): Promise<SchemeResult | undefined> {
  const running = await startMachine(limits);
  try {
    return running.perform(task, isOverdue);
  } catch (error) {
    throw new Problem('render-limit', `the Scheme program crashed: ${(error as Error).message}`, {
      path: task.path,
    });
  } finally {
    machine = running.isReusable ? running : undefined;
  }
}
