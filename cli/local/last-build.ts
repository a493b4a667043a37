/** Remembers a build, so that another with nothing changed starts no service. */

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sha256 } from '../../common/hash.js';
import type { Diagnostic } from '../../common/problem.js';
import { installedVersion } from '../../render/engine/renderer-version.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { RECORD_FILE } from './record.js';
import { findUserCache } from './user-cache.js';

export interface BuildSummary {
  folder: string;
  names: string[];
  diagnostics: Diagnostic[];
}

const KEPT = 32;
/** A file system's clock is coarse, so a file that changed this lately could change again and look the same. */
const SETTLED_MS = 20;

export class LastBuild {
  readonly #file: string | undefined;
  readonly #inputs: string;

  /** `request` is all that the command line says. */
  constructor(request: object, entries: LocalEntry[]) {
    const cache = findUserCache();
    const variables = Object.entries(process.env).filter(([name]) =>
      /^(LAZYPRESS_MAX_|SOURCE_DATE_EPOCH$|DOMAIN$)/.test(name),
    );
    const isSettled = entries.every(
      (entry) => entry.kind !== 'file' || entry.modified < Date.now() - SETTLED_MS,
    );
    // A theme may have changed at its forge.
    const isUsable = cache && isSettled && !process.env.LAZYPRESS_THEME_SOURCE;
    this.#file = isUsable
      ? join(cache, 'builds', sha256(JSON.stringify([process.cwd(), request])))
      : undefined;
    this.#inputs = sha256(JSON.stringify([installedVersion(), variables, entries]));
  }

  /** The last build, if its sources and its outputs are all as they were. */
  recall(): BuildSummary | undefined {
    try {
      const { inputs, outputs, summary } = JSON.parse(readFileSync(this.#file ?? '', 'utf8'));
      return inputs === this.#inputs && outputs === describeOutputs(summary) ? summary : undefined;
    } catch {
      return undefined;
    }
  }

  remember(summary: BuildSummary): void {
    if (!this.#file) return;
    const folder = dirname(this.#file);
    const temporary = `${this.#file}.${process.pid}`;
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(
        temporary,
        JSON.stringify({ inputs: this.#inputs, outputs: describeOutputs(summary), summary }),
      );
      renameSync(temporary, this.#file);
      const files = readdirSync(folder).map((name) => join(folder, name));
      for (const file of files.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).slice(KEPT))
        rmSync(file);
    } catch {
      // Another build or the user is clearing the cache, and the next build is only slower.
    }
  }
}

function describeOutputs({ folder, names }: BuildSummary): string {
  const stats = [...names, RECORD_FILE].map((name) =>
    statSync(join(folder, name), { throwIfNoEntry: false }),
  );
  return sha256(stats.map((each) => `${each?.ino} ${each?.size} ${each?.ctimeMs}`).join());
}
