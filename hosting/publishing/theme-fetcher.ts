/** Fetches the theme that a site asks for, from the one forge that the operator has named. */

import { type Diagnostic, Problem, warning } from '../../common/problem.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { Snapshot } from '../../render/engine/snapshot.js';
import { Mirror } from '../../storage/git/mirror.js';
import type { ImportOptions } from '../../storage/import/import.js';
import type { Storage } from '../../storage/storage.js';

export interface ThemeFetcherOptions {
  storage: Storage;
  jobs: JobClient;
  importOptions: ImportOptions;
  /** The forge's address. Without it, nothing is fetched. */
  themeSource?: string;
}

export class ThemeFetcher {
  readonly #options: ThemeFetcherOptions;

  constructor(options: ThemeFetcherOptions) {
    this.#options = options;
  }

  /**
   * The snapshot's tree with its theme in it. A tree that has the theme already, as after an edit, keeps that copy. If
   * the fetch fails, the copy in `liveTree` is used.
   */
  async addTheme(
    snapshot: Snapshot,
    liveTree?: string,
  ): Promise<{ tree: string; diagnostics: Diagnostic[] }> {
    const { storage, jobs, importOptions, themeSource } = this.#options;
    const { tree } = snapshot;
    const theme = themeSource ? await jobs.findTheme(snapshot) : undefined;
    if (!theme || (await storage.trees.entry(tree, theme.folder))) return { tree, diagnostics: [] };
    const diagnostics: Diagnostic[] = [];
    const from = await this.#fetch(`${themeSource?.replace(/\/$/, '')}/${theme.repository}`, theme.ref).catch(
      async (error: unknown) => {
        const problem = Problem.from(error);
        if (!problem.isUserError && problem.code !== 'busy') throw problem;
        const kept = liveTree ? await storage.trees.entry(liveTree, theme.folder) : undefined;
        const fallback = kept ? ', so the last copy is used' : '';
        const message = `the theme ${theme.repository} could not be fetched${fallback}: ${problem.detail}`;
        diagnostics.push(warning(message, theme.location));
        return kept?.hash;
      },
    );
    const graft =
      from &&
      (await storage.backend.import(
        { kind: 'graft', base: tree, path: theme.folder, from, names: theme.parts },
        importOptions,
      ));
    return { tree: graft ? graft.tree : tree, diagnostics };
  }

  /** Resolves to the theme's tree. */
  #fetch(url: string, ref = 'HEAD'): Promise<string> {
    const { storage, importOptions } = this.#options;
    return storage.withTemporaryFolder(async (folder) => {
      const mirror = new Mirror(folder, 'theme');
      const { commit } = await mirror.fetch(
        { url, ref, branch: null, token: null },
        importOptions.limits,
        new AbortController().signal,
      );
      const source = { kind: 'git', folder: mirror.folder, commit, directory: null } as const;
      return (await storage.backend.import(source, importOptions)).tree;
    });
  }
}
