/**
 * The cache's property test. Each file of this folder runs it for some kinds of site, so that cores can share the work.
 * `.ci/run` asks for more CACHE_RUNS, and `npm run soak` for many more, with a fresh CACHE_SEED.
 */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DIALECT_EDITS } from '../../../support/edits.js';
import { encodePath } from '../../../support/sites.js';

/** The kinds in `DIALECT_EDITS` that have a file of their own. `others.test.ts` takes the rest. */
export const KINDS = {
  plain: ['plain'],
  scripted: ['plain with subtext and schmaltz'],
  classic: ['kagami', 'unk', 'vienna'],
};

const seed = Number(process.env.CACHE_SEED ?? 20261220);
const numRuns = Number(process.env.CACHE_RUNS ?? 1);
const BASE_URLS = ['https://example.org/site', 'https://example.net', null];
const CLOCKS = ['1700000000', '1800000000'];

/** Adds a test for each kind of site. `useClient` is `useRenderer` or `useService`. */
export function testCacheProperty(kinds, useClient) {
  const client = useClient({ SOURCE_DATE_EPOCH: CLOCKS[0] });

  it.each(kinds)(
    `after any change to a %s site, every cached output equals a render from an empty cache (seed ${seed})`,
    async (kind) => {
      let compared = 0;
      const property = fc.asyncProperty(stepsFor(DIALECT_EDITS[kind].files), async (steps) => {
        compared += await runSteps(client, kind, steps);
      });
      await fc.assert(property, { seed, numRuns, endOnFailure: true });
      expect(compared).toBeGreaterThan(50 * numRuns);
    },
    90_000 * numRuns,
  );
}

/** Takes a new site through the steps, and returns how many responses were compared. */
async function runSteps(client, kind, steps) {
  const { start, files } = DIALECT_EDITS[kind];
  const [dialect] = kind.split(' ');
  const site = await client.publish(start);
  const model = {
    sources: { ...start },
    baseUrl: BASE_URLS[0],
    history: [{ id: site.revision.id, sources: start }],
  };
  await site.configure({ baseUrl: model.baseUrl, dialect });
  await site.export();

  let compared = 0;
  for (const step of steps) {
    await apply(step, { client, site, model, files });
    const baseUrl = model.baseUrl ?? `http://${site.name}.press.test/`;
    const fresh = await outcomeOf(client.renderOnce(model.sources, { strip: 0, dialect, baseUrl }));
    expect(await outcomeOf(site.exportAll())).toEqual(fresh);
    for (const [name, text] of Object.entries(fresh.outputs ?? {})) {
      const served = await site.get(`/${encodePath(name)}`);
      if (served.status === 301) continue;
      expect(served.text, name).toBe(text);
      compared++;
    }
  }
  return compared;
}

/** An export's files, or its failure: a site with a broken page must fail in the same way with and without a cache. */
const outcomeOf = (exporting) =>
  exporting.then(
    (outputs) => ({ outputs }),
    (error) => ({ failure: error.toData?.() ?? error.message }),
  );

/** Every run has each of the rarer actions, in a random order among its edits. */
function stepsFor(files) {
  const write = fc.oneof(
    ...files.map(([paths, content]) => ({
      weight: paths.length,
      arbitrary: fc.record({ path: fc.constantFrom(...paths), content }),
    })),
  );
  const counts = { write: 22, rename: 5, delete: 5, rollBack: 2, baseUrl: 2, restart: 1 };
  const actions = Object.entries(counts).flatMap(([action, count]) => Array(count).fill(action));
  const length = { minLength: actions.length, maxLength: actions.length };
  return fc
    .tuple(fc.shuffledSubarray(actions, length), fc.array(fc.record({ write, pick: fc.nat() }), length))
    .map(([order, steps]) => steps.map((step, at) => ({ ...step, action: order[at] })));
}

/** Applies a step to the site and to our model of it. A rename stays within one kind of file. */
async function apply({ action, write, pick }, { client, site, model, files }) {
  if (action === 'restart') {
    client.env.SOURCE_DATE_EPOCH = CLOCKS.find((clock) => clock !== client.env.SOURCE_DATE_EPOCH);
    return client.restart();
  }
  if (action === 'baseUrl') {
    model.baseUrl = BASE_URLS.filter((url) => url !== model.baseUrl)[pick % 2];
    return site.configure({ baseUrl: model.baseUrl });
  }
  if (action === 'rollBack') {
    const { id, sources } = model.history[pick % model.history.length];
    model.sources = { ...sources };
    return site.activate(id);
  }

  const { sources, history } = model;
  const record = ({ body }) => history.push({ id: body.id, sources: { ...sources } });
  const [paths] = files.find(([each]) => each.includes(write.path));
  const present = paths.filter((path) => path in sources && path !== write.path);
  const other = present[pick % present.length];
  if (action !== 'delete' || !other) {
    sources[write.path] = action === 'rename' && other ? sources[other] : write.content;
    record(await site.write(write.path, sources[write.path]));
  }
  if (action !== 'write' && other) {
    delete sources[other];
    record(await site.remove(other));
  }
}
