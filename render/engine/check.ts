import { type Diagnostic, Problem } from '../../common/problem.js';
import { toReport } from '../../common/report.js';
import { SEARCH_FOLDER } from '../generators/search/format.js';
import type { JobClient } from './job-client.js';
import type { OutputReport } from './jobs.js';
import type { Snapshot } from './snapshot.js';

export interface CheckOptions {
  /** False leaves out links and pictures, so that a cached page need not be read. */
  withLinks?: boolean;
  onProgress?(done: number, total: number): void;
}

/** Renders everything, and returns all diagnostics in file order. `known` has the diagnostics of the import. */
export async function checkSite(
  jobs: JobClient,
  snapshot: Snapshot,
  known: Diagnostic[],
  { withLinks = true, onProgress }: CheckOptions = {},
): Promise<Diagnostic[]> {
  const found = [known, await jobs.diagnose(snapshot)];
  const ids = new Map<string, Set<string>>();
  const anchors: OutputReport['anchors'][] = [];
  const pictures = new Set<string>();
  let done = 0;
  let total = 0;

  async function checkAll(names: string[]): Promise<void> {
    total += names.length;
    for await (const report of jobs.checkOutputs(snapshot, names, withLinks)) {
      onProgress?.(++done, total);
      if (report.kind === 'failed') {
        found.push([Problem.fromData(report.problem).toDiagnostic(report.name)]);
        continue;
      }
      found.push(report.diagnostics);
      if (report.ids) ids.set(report.name, new Set(report.ids));
      for (const name of report.pictures ?? []) pictures.add(name);
      anchors.push(report.anchors);
    }
  }

  try {
    const { names, diagnostics } = await jobs.names(snapshot);
    found.push(diagnostics);
    // The search index is skipped, because each of its faults is also a fault of a page.
    await checkAll(names.filter((name) => !name.startsWith(SEARCH_FOLDER)));
    await checkAll([...pictures]);
  } catch (error) {
    if (!(error instanceof Problem && error.isUserError)) throw error;
    found.push([error.toDiagnostic()]);
  }
  const brokenAnchors = anchors.flat().filter(({ name, id }) => ids.get(name)?.has(id) === false);
  found.push(brokenAnchors.map(({ error }) => error));
  const inFileOrder = (a: Diagnostic, b: Diagnostic): number =>
    Number(a.path > b.path) - Number(a.path < b.path) || (a.line ?? 0) - (b.line ?? 0);
  return toReport(found.flat().sort(inFileOrder));
}
