/** Makes a list of diagnostics short enough for a person to read. */

import { getOrAdd } from './once.js';
import type { Diagnostic } from './problem.js';
import { uniqueDiagnostics } from './problem.js';

/** A warning that holds in more places than this is given once. */
const MAX_PLACES = 5;

/** The diagnostics, with one warning for each cause. Errors all stay, since each must be mended. */
export function toReport(diagnostics: Diagnostic[]): Diagnostic[] {
  const all = uniqueDiagnostics(diagnostics);
  const byMessage = new Map<string, Diagnostic[]>();
  for (const each of all)
    if (each.severity === 'warning') getOrAdd(byMessage, each.message, () => []).push(each);

  const report = all.flatMap((each) => {
    const alike = byMessage.get(each.message) ?? [];
    if (each.severity !== 'warning' || alike.length <= MAX_PLACES) return each;
    return each === alike[0]
      ? { ...each, message: `${each.message} (and in ${alike.length - 1} more places)` }
      : [];
  });
  return uniqueDiagnostics(report);
}
