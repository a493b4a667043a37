import { exceeded, type Limits, Problem } from '../../engine/dialect.js';
import { Machine } from './machine.js';
import type { Answer, Task } from './protocol.js';

export interface SchemeHost {
  limits: Limits;
  read(path: string): Promise<string | undefined>;
  now(): number;
  isOverdue(): boolean;
}

let machine: Machine | undefined;

/**
 * Expands a schmaltz document. The sandbox cannot wait for a file, so when it needs one it stops, and runs
 * again with that file at hand. It has no other input, so it takes the same course up to there.
 */
export async function expandForms(
  document: Pick<Task, 'path' | 'text' | 'upTo' | 'prelude' | 'files'>,
  host: SchemeHost,
): Promise<string> {
  const { limits } = host;
  const { path, files } = document;
  const task: Task = { ...document, includeDepth: limits.includeDepth, outputBytes: limits.outputBytes };
  for (;;) {
    const answer = await perform(task, host);
    if (!answer || host.isOverdue())
      throw exceeded(limits, host.isOverdue() ? 'renderMs' : 'renderBytes', { path });
    // A document can tamper with its own sandbox, so nothing in the answer is taken on trust.
    if ('output' in answer) return String(answer.output);
    if ('error' in answer) {
      const place = {
        path: String(answer.place?.path ?? path),
        line: Number(answer.place?.line) || undefined,
      };
      const limit = (['includeDepth', 'outputBytes', 'renderBytes'] as const).find(
        (name) => name === answer.limit,
      );
      throw limit
        ? exceeded(limits, limit, place)
        : new Problem('invalid', String(answer.error).slice(0, 500), place);
    }
    if (answer.needs === 'clock') task.clock = host.now();
    else files[answer.needs.file] = (await host.read(String(answer.needs.file).normalize('NFC'))) ?? null;
  }
}

/** Starts the machine, unless it is running. */
export async function warmUp(limits: Limits): Promise<Machine> {
  // Half the cap, which leaves room for the copies of its text that are made out here.
  machine ??= await Machine.start(limits.renderBytes / 2);
  return machine;
}

async function perform(task: Task, { limits, isOverdue }: SchemeHost): Promise<Answer | undefined> {
  const running = await warmUp(limits);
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
