import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

async function setClock(date) {
  client.env.SOURCE_DATE_EPOCH = String(Date.parse(date) / 1000);
  await client.restart();
}

it('a page is rendered again only when the part of the clock that it shows has changed', async () => {
  const shows = (pattern) => `---\n---\n{{ site.time | date: "${pattern}" }}`;
  await setClock('2030-05-01T10:00Z');
  const site = await client.publish({
    '_config.yml': '',
    'year.html': shows('%Y'),
    'day.html': shows('%F'),
    'hour.html': shows('%H'),
  });
  const readAt = async (date) => {
    await setClock(date);
    const texts = [];
    const runs = await client.runsOf('jekyll/page', async () => {
      for (const name of ['year', 'day', 'hour']) texts.push(await site.text(`/${name}.html`));
    });
    return [runs, ...texts];
  };
  expect(await readAt('2030-05-01T10:00Z')).toEqual([3, '2030', '2030-05-01', '10']);
  expect(await readAt('2030-05-01T23:00Z')).toEqual([1, '2030', '2030-05-01', '23']);
  expect(await readAt('2030-12-31T23:59:59Z')).toEqual([1, '2030', '2030-12-31', '23']);
  expect(await readAt('2031-01-01T00:00Z')).toEqual([3, '2031', '2031-01-01', '00']);
});

it('a post waits until the clock has passed its date', async () => {
  await setClock('2030-05-01T10:00Z');
  const site = await client.publish({
    '_posts/2030-06-01-a.md': '---\ntitle: A\n---\n',
    'index.html': '---\n---\n{{ site.posts.size }}',
  });
  expect(await site.text('/')).toBe('0');
  await site.get('/2030/06/01/a.html').expect(404);
  await setClock('2030-06-01T00:00Z');
  expect(await site.text('/')).toBe('1');
  await site.get('/2030/06/01/a.html').expect(200);
});
