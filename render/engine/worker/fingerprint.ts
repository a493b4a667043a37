import type { Diagnostic } from '../../../common/problem.js';
import type { DependencyTree } from '../dependencies.js';

/** The hash of a dependency's current value, with its diagnostics. */
export interface Fingerprint {
  hash: string;
  diagnostics: Diagnostic[];
  dependencies: DependencyTree;
}

export const NO_DEPENDENCIES: DependencyTree = [];

export function toFingerprint(hash: string, dependencies = NO_DEPENDENCIES): Fingerprint {
  return { hash, diagnostics: [], dependencies };
}
