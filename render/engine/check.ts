import { type Diagnostic, Problem, uniqueDiagnostics } from '../../common/problem.js';
import type { JobClient } from './job-client.js';
import type { OutputReport } from './jobs.js';
import type { Snapshot } from './snapshot.js';

/** Renders everything, and returns all diagnostics in file order. `known` has those from the import. */
export async function checkSite(
  jobs: JobClient,
  snapshot: Snapshot,
  known: Diagnostic[],
  onOutput?: () => void,
): Promise<Diagnostic[]> {
  const found = [known, await jobs.diagnose(snapshot)];
  const ids = new Map<string, Set<string>>();
  const anchors: OutputReport['anchors'][] = [];
  try {
    const { names, diagnostics } = await jobs.names(snapshot);
    found.push(diagnostics);
    for await (const report of jobs.checkOutputs(snapshot, names)) {
      onOutput?.();
      found.push(
        report.kind === 'failed'
          ? [Problem.fromData(report.problem).toDiagnostic(report.name)]
          : report.diagnostics,
      );
      if (report.kind === 'failed') continue;
      if (report.ids) ids.set(report.name, new Set(report.ids));
      anchors.push(report.anchors);
    }
  } catch (error) {
    if (!(error instanceof Problem && error.isUserError)) throw error;
    found.push([error.toDiagnostic()]);
  }
  found.push(
    anchors.flat().flatMap(({ name, id, error }) => (ids.get(name)?.has(id) === false ? error : [])),
  );
  return uniqueDiagnostics(found.flat()).sort(
    (a, b) => Number(a.path > b.path) - Number(a.path < b.path) || (a.line ?? 0) - (b.line ?? 0),
  );
}
