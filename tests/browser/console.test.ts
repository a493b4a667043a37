import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderOf, zipOf } from '../support/archives.js';
import { useBrowser } from '../support/browser.js';
import { TOKEN, useService } from '../support/service.js';

const client = useService();
const open = useBrowser();

async function signIn(token = TOKEN, hash = '') {
  const page = await open(`${client.origin}/console${hash}`);
  await page.getByLabel('Token').waitFor();
  await page.keyboard.type(token);
  await page.keyboard.press('Enter');
  return page;
}
const told = (page, text) => page.getByRole('status').getByText(text).waitFor();

it('publishes a folder and an archive, and rolls back by keyboard', async () => {
  const long = `${'é'.repeat(90)}.txt`;
  const page = await signIn();
  await page.getByLabel('Site name').fill('notes');
  await page
    .getByLabel('Folder')
    .setInputFiles(folderOf({ 'a.txt': 'first', [`d/${long}`]: '', '.src/x.md': '' }));
  await told(page, 'Published');
  const site = client.site('notes');
  expect(Object.keys(await site.sources())).toEqual(['.src/x.md', 'a.txt', `d/${long}`]);

  await page.getByLabel('Archive').setInputFiles({
    name: 'n.zip',
    mimeType: 'application/zip',
    buffer: await zipOf({ 'a.txt': 'second' }),
  });
  const rollBack = page.getByRole('button', { name: /Roll back/ });
  await rollBack.waitFor();
  expect(await site.text('/a.txt')).toBe('second');

  for (
    let presses = 0;
    presses < 30 && !(await rollBack.evaluate((button) => button.matches(':focus')));
    presses++
  )
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await told(page, 'is live');
  expect(await site.text('/a.txt')).toBe('first');

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download site' }).click(),
  ]);
  expect(readFileSync(await download.path()).includes('x.htm')).toBe(true);
});

it('publishes a folder that is dropped on it', async () => {
  const page = await signIn();
  const { x, y } = await page.locator('.drop').boundingBox();
  const files = [join(folderOf({ 'My Drop/a/b.txt': 'dropped' }), 'My Drop')];
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: x + 9,
      y: y + 9,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await told(page, 'Published');
  expect(await client.site('my-drop').text('/a/b.txt')).toBe('dropped');
});

it("shows a site's text as text, to a deploy token", async () => {
  const name = '<img src=x onerror=alert(1)>.md';
  const site = await client.publish({ [name]: '---\ndate: <b>never</b>\n---\n[x](gone.md)' });
  const page = await signIn((await site.api('POST', '/tokens')).body.token);
  await page.getByLabel('Site name').fill(site.name);
  await page.keyboard.press('Enter');
  await page.getByText(`${name}:2 warning: "<b>never</b>"`).waitFor();
  await page.getByRole('button', { name: 'Check' }).click();
  await page.getByText('broken link: gone.md').waitFor();
  expect(await page.locator('main img, main b').count()).toBe(0);
});

it('says so when the token is wrong, and shows the API without one', async () => {
  const page = await signIn('wrong');
  await told(page, 'the token is not valid');
  await page.getByRole('link', { name: 'API' }).click();
  await page.getByText('/api/v1/render/document').click();
  expect(await page.locator('details[open]').innerText()).toContain('fragment');
});

it("keeps its token from a site's script on the same host", async () => {
  const script =
    "try { document.title = sessionStorage.getItem('token') } catch { document.title = 'denied' }";
  const site = await client.publish({ 'index.html': `<script>${script}</script>` });
  const page = await signIn();
  await page.getByRole('heading', { name: 'Sites' }).waitFor();
  await page.goto(`${client.origin}/sites/${site.name}/`);
  expect(await page.title()).toBe('denied');
});
