/** Three replicas under load, while they are killed and their database crashes. `npm run soak` does 500 kills. */
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { verifyStore } from '#lazypress/storage/maintenance';
import { tarOf, untar } from '../support/archives.js';
import { eventually, spawnService } from '../support/process.js';
import { useOwnPostgres } from '../support/replicas.js';

const KILLS = Number(process.env.KILL_ROUNDS ?? 4);
const seed = Number(process.env.CACHE_SEED ?? 17);
const postgres = useOwnPostgres();

it(
  `every acknowledged write is there, and no reader sees a mix of revisions (seed ${seed})`,
  async () => {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
    let drawn = 0;
    const below = (limit) => numbers[drawn++ % numbers.length] % limit;
    const settings = {
      LAZYPRESS_DATABASE_URL: await postgres.newDatabase(),
      LAZYPRESS_KEEP_REVISIONS: '3',
      LAZYPRESS_COLLECT_MS: '50',
    };
    const replicas = await Promise.all([0, 1, 2].map(() => spawnService(settings)));
    const any = () => replicas[below(3)];
    const [written, counts] = [[], { edit: 0, publish: 0, rollBack: 0, remove: 0, read: 0 }];
    let [serial, isOver] = [0, false];
    const stamped = (stamp) =>
      tarOf(Array.from({ length: 12 }, (_, i) => [`${i}.md`, `stamp${stamp}; ${i}`]));
    await any()
      .upload('/sites/whole/revisions', await stamped(0))
      .expect(201);

    /** Each resolves to a response, which must be a success, a 503, or one of the statuses listed. */
    const actions = {
      async edit() {
        const name = `${++serial}.txt`;
        const response = await any().site('edited').api('PUT', `/files/${name}`).send(name);
        if (response.ok) written.push(name);
        return [response];
      },
      publish: async () => [await any().upload('/sites/whole/revisions', await stamped(++serial))],
      async rollBack() {
        const list = await any().site('whole').api('GET', '/revisions');
        return list.ok
          ? [
              await any()
                .site('whole')
                .api('POST', `/revisions/${list.body.items.at(-1).id}/activate`),
              404,
            ]
          : [list];
      },
      async remove() {
        await any().upload('/sites/doomed/revisions', await stamped(below(3)));
        return [await any().site('doomed').api('DELETE'), 404];
      },
      async read() {
        const response = await any().site('whole').api('GET', '/archive?format=tar');
        const stamps =
          response.ok &&
          Object.values(await untar(response.body))
            .join()
            .match(/stamp\d+;/g);
        if (stamps) expect([new Set(stamps).size, stamps.length >= 12]).toEqual([1, true]);
        return [response];
      },
    };
    const work = [...Object.entries(actions), ['edit', actions.edit]].map(async ([name, action]) => {
      for (; !isOver; await sleep(20 + below(100))) {
        const [response, allowed] = await action().catch((error) =>
          /^(ECONN|EPIPE)/.test(error.code ?? error.message) ? [] : Promise.reject(error),
        );
        if (response?.ok) counts[name]++;
        else if (response) expect([503, allowed], `${name}: ${response.text}`).toContain(response.status);
      }
    });

    async function cause() {
      for (let kill = 0; kill < KILLS; kill++) {
        await sleep(below(1200));
        const at = below(3);
        replicas[at].run.child.kill('SIGKILL');
        await replicas[at].run.ended;
        if (kill % 4 === 1) await postgres.stop('SIGQUIT').then(postgres.start);
        replicas[at] = await spawnService(replicas[at].env);
      }
      await eventually(() => expect(Math.min(...Object.values(counts))).toBeGreaterThan(1));
    }
    await Promise.race([cause(), ...work]).finally(() => {
      isOver = true;
    });
    await Promise.all(work);

    for (const replica of replicas)
      expect(await replica.site('edited').sources()).toMatchObject(
        Object.fromEntries(written.map((name) => [name, name])),
      );
    expect((await verifyStore(settings.LAZYPRESS_DATABASE_URL)).errors).toEqual([]);
  },
  120_000 + KILLS * 10_000,
);
