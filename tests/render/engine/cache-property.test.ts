/** `npm run soak` runs this with a fresh CACHE_SEED and more CACHE_RUNS. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tarOf, untar } from '../../support/archives.js';
import { DIALECT_EDITS } from '../../support/edits.js';
import { encodePath, useService } from '../../support/service.js';

const seed = Number(process.env.CACHE_SEED ?? 20261220);
const numRuns = Number(process.env.CACHE_RUNS ?? 2);
const BASE_URLS = ['https://example.org/site', 'https://example.net', null];
const CLOCKS = ['1700000000', '1800000000'];
const client = useService({ SOURCE_DATE_EPOCH: CLOCKS[0] });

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
async function apply({ action, write, pick }, site, model, files) {
  if (action === 'restart') {
    client.env.SOURCE_DATE_EPOCH = CLOCKS.find((clock) => clock !== client.env.SOURCE_DATE_EPOCH);
    return client.restart();
  }
  if (action === 'baseUrl') {
    model.baseUrl = BASE_URLS.filter((url) => url !== model.baseUrl)[pick % 2];
    return site.api('PATCH').send({ baseUrl: model.baseUrl }).expect(200);
  }
  if (action === 'rollBack') {
    const { id, sources } = model.history[pick % model.history.length];
    model.sources = { ...sources };
    return site.api('POST', `/revisions/${id}/activate`).expect(200);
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

it.each(Object.entries(DIALECT_EDITS))(
  `after any change to a %s site, every cached output equals a render from an empty cache (seed ${seed})`,
  async (kind, { start, files }) => {
    const [dialect] = kind.split(' ');
    let compared = 0;
    const property = fc.asyncProperty(stepsFor(files), async (steps) => {
      const site = await client.publish(start);
      const model = {
        sources: { ...start },
        baseUrl: BASE_URLS[0],
        history: [{ id: site.revision.id, sources: start }],
      };
      await site.api('PATCH').send({ baseUrl: model.baseUrl, dialect }).expect(200);
      await site.export();

      for (const step of steps) {
        await apply(step, site, model, files);
        // A one-shot render has no cache at all.
        const query = `format=tar&strip=0&dialect=${dialect}&baseUrl=${model.baseUrl ?? site.revision.url}`;
        const fresh = await client.upload(`/render?${query}`, await tarOf(model.sources));
        const cached = await site.api('GET', '/archive?format=tar');
        expect(cached.status).toBe(fresh.status);
        if (fresh.status !== 200) {
          expect(cached.body).toEqual(fresh.body);
          continue;
        }
        const outputs = await untar(fresh.body);
        expect(await untar(cached.body)).toEqual(outputs);
        for (const [name, text] of Object.entries(outputs)) {
          const served = await site.get(`/${encodePath(name)}`);
          if (served.status === 301) continue;
          expect(served.text, name).toBe(text);
          compared++;
        }
      }
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    expect(compared).toBeGreaterThan(50 * numRuns);
  },
  90_000 * numRuns,
);
