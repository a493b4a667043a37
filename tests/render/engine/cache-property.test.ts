import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tarOf, untar } from '../../support/archives.js';
import { DIALECT_EDITS } from '../../support/edits.js';
import { encodePath, useService } from '../../support/service.js';

const BASE_URL = 'https://example.org/site';
const client = useService({ SOURCE_DATE_EPOCH: '1700000000' });

function stepsFor(files) {
  const write = fc.oneof(
    ...files.map(([paths, content]) => ({
      weight: paths.length,
      arbitrary: fc.record({ path: fc.constantFrom(...paths), content }),
    })),
  );
  const step = fc.record({
    action: fc.constantFrom('write', 'write', 'write', 'write', 'rename', 'delete'),
    write,
    pick: fc.nat(),
  });
  return fc.array(step, { minLength: 14, maxLength: 14 });
}

/** Applies a step to the site and to our own copy of its files. A rename stays within one kind of file. */
async function apply({ action, write, pick }, site, sources, files) {
  const [paths] = files.find(([each]) => each.includes(write.path));
  const present = paths.filter((path) => path in sources && path !== write.path);
  const other = present[pick % present.length];
  if (action !== 'delete' || !other) {
    sources[write.path] = action === 'rename' && other ? sources[other] : write.content;
    await site.write(write.path, sources[write.path]);
  }
  if (action !== 'write' && other) {
    delete sources[other];
    await site.remove(other);
  }
}

it.each(Object.entries(DIALECT_EDITS))(
  'after any edit to a %s site, every cached output equals a render from an empty cache',
  async (kind, { start, files }) => {
    const [dialect] = kind.split(' ');
    let compared = 0;
    const property = fc.asyncProperty(stepsFor(files), async (steps) => {
      const sources = { ...start };
      const site = await client.publish(sources);
      await site.api('PATCH').send({ baseUrl: BASE_URL, dialect }).expect(200);

      for (const step of steps) {
        await apply(step, site, sources, files);
        // A one-shot render has no cache at all.
        const query = `format=tar&strip=0&dialect=${dialect}&baseUrl=${BASE_URL}`;
        const fresh = await client.upload(`/render?${query}`, await tarOf(sources));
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
    await fc.assert(property, { seed: 20261220, numRuns: 5, endOnFailure: true });
    expect(compared).toBeGreaterThan(100);
  },
);
