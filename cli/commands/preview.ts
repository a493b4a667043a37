import { setTimeout as sleep } from 'node:timers/promises';
import { Preview } from '../../api/preview.js';
import type { Press } from '../../render/engine/press.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { Problem } from '../../storage/problem.js';
import type { Revision } from '../../storage/store.js';
import { listen } from '../listen.js';
import { findRoot } from '../local/root.js';
import { LOCAL_SITE, type SiteOptions, sourcesOf, withPress } from '../local/site.js';
import { interrupted, report, say } from '../terminal.js';

export interface PreviewOptions extends SiteOptions {
  port: number;
  host: string;
}

const LEAST_PAUSE_MS = 100;
/** Looking takes at most about a tenth of the time, however large the site is. */
const PAUSE_PER_LOOK = 10;

export async function preview(folder: string | undefined, options: PreviewOptions): Promise<void> {
  const root = findRoot(folder, options);
  const stop = interrupted();
  const listening = await listen(options.port, options.host);
  const url = `http://localhost:${listening.port}/`;

  await withPress(async (press) => {
    await press.publisher.configure(LOCAL_SITE, {
      baseUrl: options.rootUrl ?? url,
      dialect: options.dialect,
    });
    const site = new Preview(press, LOCAL_SITE);
    const look = watcher(press, site, () => sourcesOf(root, options), options);
    let pause = await look();
    listening.answerWith(site.listener);
    say(`Previewing ${root} at ${url}`);

    let isStopping = false;
    void stop.then(() => {
      isStopping = true;
    });
    while (!isStopping) pause = await sleep(pause).then(look);
    site.close();
  }).finally(listening.close);
}

/**
 * Gives a function that publishes whatever has changed, and says how long to pause. It polls, which works
 * alike for every editor's way of saving and on every file system.
 */
function watcher(
  press: Press,
  site: Preview,
  list: () => LocalEntry[],
  { quiet }: SiteOptions,
): () => Promise<number> {
  let seen = new Set<string>();
  let failure: string | undefined;
  return async () => {
    let pause = LEAST_PAUSE_MS;
    let hasChanged = false;
    try {
      const started = performance.now();
      const entries = list();
      pause = Math.max(pause, (performance.now() - started) * PAUSE_PER_LOOK);
      const changed = entries.filter((entry) => !seen.has(JSON.stringify(entry)));
      const isSameSize = entries.length === seen.size;
      hasChanged = changed.length > 0 || !isSameSize || entries.length === 0;
      if (!hasChanged) return pause;
      seen = new Set(entries.map((entry) => JSON.stringify(entry)));

      const { diagnostics } = await publish(press, entries, isSameSize && !failure ? changed : entries);
      if (!quiet) report(diagnostics, say);
      failure = undefined;
      site.changed();
    } catch (error) {
      const { code, message, place, detail } = Problem.from(error);
      if (!hasChanged) seen.clear();
      if (detail === failure) return pause;
      failure = detail;
      say(detail);
      site.changed(new Problem(code, message, place));
    }
    return pause;
  };
}

/** Saving one file that is already there costs that file alone, unless a link stands for it too. */
async function publish(
  { publisher, directory, storage }: Press,
  entries: LocalEntry[],
  changed: LocalEntry[],
): Promise<Revision> {
  const [only] = changed;
  const live = directory.find(LOCAL_SITE)?.live;
  if (
    live &&
    changed.length === 1 &&
    only?.kind === 'file' &&
    !entries.some(({ kind }) => kind === 'symlink')
  ) {
    const path = only.path.normalize('NFC');
    if (await storage.trees.entry(live.tree, path)) return publisher.edit(LOCAL_SITE, path, only.file, {});
  }
  return publisher.publish(LOCAL_SITE, { kind: 'folder', entries });
}
