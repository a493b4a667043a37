/** Checks a revision before it goes live, and holds back one that has new errors. */

import { exceedsRenderLimit } from '../../common/limits.js';
import { type Diagnostic, formatDiagnostic, Problem } from '../../common/problem.js';
import { checkSite } from '../../render/engine/check.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { Snapshot } from '../../render/engine/snapshot.js';
import type { CheckLevel } from '../../storage/records.js';

const SHOWN_FAULTS = 200;
const SUMMARISED_FAULTS = 3;

/** The errors that a snapshot has and the live one lacks. A fault that has only moved to another line is not new. */
export async function findNewFaults(
  jobs: JobClient,
  level: CheckLevel,
  snapshot: Snapshot,
  live: Snapshot | undefined,
): Promise<Diagnostic[]> {
  const findFaults = async (each: Snapshot): Promise<Diagnostic[]> =>
    (await checkSite(jobs, each, [], { withLinks: level === 'links' })).filter(
      ({ severity }) => severity === 'error',
    );
  // A page that runs out of time in one render may run out of memory in the next, and that is the same fault.
  const identify = (fault: Diagnostic): string =>
    `${fault.path}\0${exceedsRenderLimit(fault) ? '' : fault.message}`;
  const faults = await findFaults(snapshot);
  const known = new Set(live && faults.length > 0 ? (await findFaults(live)).map(identify) : []);
  return faults.filter((fault) => !known.has(identify(fault))).slice(0, SHOWN_FAULTS);
}

/** The first few faults, on one line. */
export function summariseFaults(faults: Diagnostic[]): string {
  const shown = faults.slice(0, SUMMARISED_FAULTS).map(formatDiagnostic).join('; ');
  return faults.length > SUMMARISED_FAULTS ? `${shown}; and more` : shown;
}

/** A revision that was stored, and kept from going live. */
export class HeldRevision extends Problem {
  override readonly extensions: { revision: string; previewUrl: string; diagnostics: Diagnostic[] };

  constructor(revision: string, previewUrl: string, diagnostics: Diagnostic[]) {
    super('invalid', `the check kept revision ${revision} as a preview: ${summariseFaults(diagnostics)}`);
    this.extensions = { revision, previewUrl, diagnostics };
  }
}
