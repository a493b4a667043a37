import { type Diagnostic, Problem, uniqueDiagnostics } from '../../storage/problem.js';
import type { Engine } from './engine.js';
import type { Audit } from './jobs.js';
import type { View } from './view.js';

/** Renders everything, and gives all that is wrong, in the order of the files. `known` is what importing found. */
export async function checkSite(
  engine: Engine,
  view: View,
  known: Diagnostic[],
  onOutput?: () => void,
): Promise<Diagnostic[]> {
  const found = [known, await engine.inspect(view)];
  const ids = new Map<string, Set<string>>();
  const anchors: Audit['anchors'][] = [];
  try {
    for await (const audit of engine.audits(view)) {
      onOutput?.();
      found.push(
        audit.kind === 'failed'
          ? [Problem.revive(audit.problem).toDiagnostic(audit.name)]
          : audit.diagnostics,
      );
      if (audit.kind === 'failed') continue;
      if (audit.ids) ids.set(audit.name, new Set(audit.ids));
      anchors.push(audit.anchors);
    }
  } catch (error) {
    if (!(error instanceof Problem && error.blamesSources)) throw error;
    found.push([error.toDiagnostic()]);
  }
  found.push(
    anchors.flat().flatMap(({ name, id, fault }) => (ids.get(name)?.has(id) === false ? fault : [])),
  );
  return uniqueDiagnostics(found.flat()).sort(
    (a, b) => Number(a.path > b.path) - Number(a.path < b.path) || (a.line ?? 0) - (b.line ?? 0),
  );
}
