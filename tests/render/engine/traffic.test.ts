import { expect, it, onTestFinished, vi } from 'vitest';
import { Traffic } from '#lazypress/render/engine/traffic';
import { useService } from '../../support/service.js';

const client = useService();

it.each([
  [9, false],
  [11, true],
])('at %i hits a millisecond, whether traffic is heavy is %s, until they stop', (hits, isHeavy) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const traffic = new Traffic();
  for (let ms = 0; ms < 200; ms++, vi.advanceTimersByTime(1))
    for (let n = 0; n < hits; n++) traffic.countHit();
  expect(traffic.isHeavy).toBe(isHeavy);
  vi.advanceTimersByTime(200);
  expect(traffic.isHeavy).toBe(false);
});

it('an export is the same under heavy traffic as without', async () => {
  const pages = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}.md`, `# Page ${n}`]));
  const site = await client.publish(pages);
  const isHeavy = vi.spyOn(Traffic.prototype, 'isHeavy', 'get').mockReturnValue(true);
  const underTraffic = await site.export();
  expect(isHeavy).toHaveBeenCalled();
  isHeavy.mockRestore();
  expect(Object.keys(underTraffic).length).toBeGreaterThan(100);
  expect(underTraffic).toEqual(await site.export());
});
