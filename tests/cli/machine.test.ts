import { expect, it } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { eventually, spawnService, workersOf } from '../support/process.js';

const MiB = 1024 * 1024;

it.each([
  [{ cores: 16, bytes: 512 * MiB }, 1, 122 * MiB],
  [{ cores: 16, bytes: 1024 * MiB }, 2, 222 * MiB],
  [{ cores: 2, bytes: 8192 * MiB }, 2, 512 * MiB],
  [{ cores: 64, bytes: 65536 * MiB }, 8, 512 * MiB],
])("the pool and the limit on memory fit a container's %j", (machine, workers, renderBytes) => {
  expect(readConfig({}, machine)).toMatchObject({ workers, limits: { renderBytes } });
});

it.each([512, 768, 1024, 2048, 4096])('in %i MiB, every worker can reach its limit at once', (size) => {
  const { workers, memoryBytes, limits } = readConfig({}, { cores: 16, bytes: size * MiB });
  const service = 128 * MiB + memoryBytes;
  expect(service + (workers + 1) * (48 * MiB + limits.renderBytes)).toBeLessThanOrEqual(size * MiB);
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
