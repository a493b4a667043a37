import { expect, it } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { eventually, spawnService, workersOf } from '../support/process.js';

const MiB = 1024 * 1024;

it.each([
  [{ cores: 16, bytes: 512 * MiB }, 1, 256 * MiB],
  [{ cores: 2, bytes: 8192 * MiB }, 2, 512 * MiB],
  [{ cores: 64, bytes: 65536 * MiB }, 8, 512 * MiB],
])("the pool and the limit on memory fit a container's %j", (machine, workers, renderBytes) => {
  expect(readConfig({}, machine)).toMatchObject({ workers, limits: { renderBytes } });
});

it('workers start as they are needed, and all but one end when there is no work', async () => {
  const service = await spawnService({ LAZYPRESS_WORKERS: '2' });
  expect(workersOf(service)).toHaveLength(1);
  const site = await service.publish(
    Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`${i}.md`, 'A'])),
  );
  await site.export();
  expect(workersOf(service).length).toBeGreaterThan(1);
  await eventually(() => expect(workersOf(service)).toHaveLength(1));
  await site.write('new.md', 'New');
  expect(await site.text('/new/')).toContain('New');
});
