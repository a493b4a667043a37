/** The state of the current task. Everything in this folder runs inside QuickJS, and never in Node. */
import type { SchemeResult, SchemeTask } from '../protocol.js';

export const session = {
  task: undefined as unknown as SchemeTask,
  /** The form being run. */
  at: { path: '', text: '', offset: 0 },
  /** How deep loads and renders are nested. */
  depth: 0,
};

/** Thrown to end the task early with a result. */
export class Stop {
  readonly outcome: SchemeResult;

  constructor(outcome: SchemeResult) {
    this.outcome = outcome;
  }
}

export function failure(
  error: string,
  limit?: Extract<SchemeResult, { error: string }>['limit'],
): SchemeResult {
  const { path, text, offset } = session.at;
  return { error, limit, location: { path, line: text.slice(0, offset).split('\n').length } };
}

/** A file of the site. A relative name is from the site's root, as it is for the shell. */
export function resolveFile(name: string): { path: string; text: string | null } {
  const names: string[] = [];
  for (const step of (name.startsWith('/') ? name : `/site/${name}`).split('/')) {
    if (step === '..') names.pop();
    else if (step !== '' && step !== '.') names.push(step);
  }
  if (names.shift() !== 'site') throw new Error(`${name} is outside the site`);
  const path = names.join('/');
  if (!Object.hasOwn(session.task.files, path)) throw new Stop({ needs: { file: path } });
  return { path, text: session.task.files[path] ?? null };
}
