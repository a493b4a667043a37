/**
 * The cache's property test. Each file of this folder runs it for some kinds of site, so that cores can share the work.
 * `.ci/run` asks for more CACHE_RUNS, and `npm run soak` for many more, with a fresh CACHE_SEED.
 */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DIALECT_EDITS, LOW_LIMITS } from '../../../support/edits.js';
import { encodePath } from '../../../support/sites.js';
import { applyStep, CLOCKS, createModel, sourcesOf, stepsFor } from './steps.js';

/** The kinds in `DIALECT_EDITS` that have a file of their own. `others.test.ts` takes the rest. */
export const KINDS = {
  plain: ['plain'],
  scripted: ['plain with subtext and schmaltz'],
  classic: ['kagami', 'unk', 'vienna'],
};

const seed = Number(process.env.CACHE_SEED ?? 20261220);
const numRuns = Number(process.env.CACHE_RUNS ?? 1);
const ERRORS_FILE = '.lazypress-errors';

/** Adds a test for each kind of site. `useClient` is `useRenderer` or `useService`. */
export function testCacheProperty(kinds, useClient) {
  const client = useClient({ ...LOW_LIMITS, SOURCE_DATE_EPOCH: CLOCKS[0] });

  it.each(kinds)(
    `after any change to a %s site, every cached output equals a render from an empty cache, and a fault stays with its page (seed ${seed})`,
    async (kind) => {
      let compared = 0;
      const property = fc.asyncProperty(stepsFor(DIALECT_EDITS[kind].files), async (steps) => {
        compared += await runSteps(client, kind, steps);
      });
      await fc.assert(property, { seed, numRuns, endOnFailure: true });
      expect(compared).toBeGreaterThan(30 * numRuns);
    },
    90_000 * numRuns,
  );
}

/** Takes a new site through the steps, and returns how many responses were compared. */
async function runSteps(client, kind, steps) {
  const edits = DIALECT_EDITS[kind];
  const [dialect] = kind.split(' ');
  const site = await client.publish(edits.start);
  const model = createModel(edits, site.revision);
  const run = { client, site, model, dialect };
  await site.configure({ baseUrl: model.baseUrl, dialect });
  await site.export();

  let compared = 0;
  for (const step of steps) {
    if (step.action === 'fault') await addFaults(run);
    else await applyStep(step, run);
    compared += await compareWithFresh(run);
    if (step.action === 'fault') await removeFaults(run);
  }
  return compared;
}

/** Compares the site's export and each of its responses with a render from an empty cache. Returns how many. */
async function compareWithFresh({ client, site, model, dialect }) {
  const baseUrl = model.baseUrl ?? `http://${site.name}.press.test/`;
  const fresh = await client.renderOnce(sourcesOf(model), { strip: 0, dialect, baseUrl, skipErrors: true });
  expect(await site.exportAll({ skipErrors: true })).toEqual(fresh);
  const outputs = Object.entries(fresh).filter(([name]) => name !== ERRORS_FILE);
  for (const [name, text] of outputs) {
    const served = await site.get(`/${encodePath(name)}`);
    if (served.status !== 301) expect(served.text, name).toBe(text);
  }
  return outputs.length;
}

/** Adds the pages that fail. A check must name each of them, and an export must lose nothing else. */
async function addFaults({ client, site, model }) {
  const { start, faults } = model.edits;
  // An edited template may leave out a page's text, and its fault with it, so the first files are put back.
  Object.assign(model.sources, start);
  await client.publish(sourcesOf(model), { name: site.name });
  const before = await site.exportAll({ skipErrors: true });
  Object.assign(model.sources, faults);
  await client.publish(sourcesOf(model), { name: site.name });

  const errors = (await site.check()).filter(({ severity }) => severity === 'error');
  expect(errors.map(({ path }) => path)).toEqual(expect.arrayContaining(Object.keys(faults)));
  const after = await site.exportAll({ skipErrors: true });
  // The parts of the search index are numbered anew when a page is added.
  const healthy = Object.keys(before).filter((name) => !name.startsWith('_lazypress/search/pages/'));
  expect(healthy.filter((name) => !(name in after))).toEqual([]);
  const failed = after[ERRORS_FILE].split('\n').filter((line) => !before[ERRORS_FILE]?.includes(line));
  expect(failed.filter((line) => line && !line.includes('fault'))).toEqual([]);
}

async function removeFaults({ client, site, model }) {
  for (const path of Object.keys(model.edits.faults)) delete model.sources[path];
  await client.publish(sourcesOf(model), { name: site.name });
}
