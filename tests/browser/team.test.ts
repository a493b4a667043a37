import { expect, it } from 'vitest';
import { findViolations, useBrowser } from '../support/browser.js';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { TOKEN, useService } from '../support/service.js';

const client = useService({ LAZYPRESS_URL: '', LAZYPRESS_SITES_DOMAIN: '127.0.0.1' });
const open = useBrowser();

async function signIn(hash = '', options = undefined) {
  const page = await open(`${client.origin}/console${hash}`, options);
  await page.getByLabel('Token').fill(TOKEN);
  await page.keyboard.press('Enter');
  return page;
}

const card = (page, name) => page.getByRole('region', { name, exact: true });
const told = (page, text) => page.getByRole('status').getByText(text).waitFor();

async function save(page, name) {
  await card(page, name).getByRole('button', { name: 'Save' }).click();
  await told(page, 'Saved');
  await page.getByRole('button', { name: 'Dismiss' }).click();
}

it('connects a repository, previews a branch, holds a broken page, mends it, and makes the site private', async () => {
  const remote = await remoteOf({ 'index.md': '# Home', 'a.md': '# A' });
  const page = await signIn();
  await page.getByLabel('Repository address').fill(remote.url);
  await page.getByLabel('Branches to preview').fill('**');
  await card(page, 'Connect a repository').getByLabel('Name', { exact: true }).fill('team');
  expect(await findViolations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Connect' }).click();
  await card(page, 'Deliveries').getByText('published').waitFor();
  const [address, secret] = await Promise.all(
    ['address', 'secret'].map((what) => page.getByLabel(`Webhook ${what}`).inputValue()),
  );
  const push = async (files, branch) => {
    remote.push(files, branch);
    expect(
      (
        await fetch(address, {
          method: 'POST',
          ...eventOf('forgejo', { ref: `refs/heads/${branch}`, secret }),
        })
      ).status,
    ).toBe(202);
  };

  await push({ 'index.md': '# On a branch' }, 'idea');
  const [preview] = await Promise.all([
    page.context().waitForEvent('page'),
    card(page, 'Branch previews').getByRole('link', { name: 'idea' }).click(),
  ]);
  await preview.getByRole('heading', { name: 'On a branch' }).waitFor();
  await preview.close();

  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByLabel('Hold a revision for').selectOption('links');
  await save(page, 'Publishing');
  expect(await findViolations(page)).toEqual([]);
  await page.getByRole('link', { name: 'Overview' }).click();
  await push({ 'a.md': '# A\n\n[b](gone.md)' }, 'main');
  await card(page, 'Deliveries').getByText('broken link').waitFor();
  await page.getByRole('link', { name: 'a.md:3' }).waitFor();
  expect(await findViolations(page)).toEqual([]);
  await page.getByRole('link', { name: 'a.md:3' }).click();
  await page.locator('.cm-activeLine').getByText('gone.md').waitFor();
  const site = `${client.origin}/sites/team/a/`;
  expect(await (await fetch(site)).text()).not.toContain('gone');

  await page.getByRole('link', { name: 'Overview' }).click();
  await push({ 'a.md': '# Mended' }, 'main');
  await expect.poll(async () => (await fetch(site)).text(), { timeout: 30_000 }).toContain('Mended');

  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByLabel('Who can read it').selectOption('private');
  await page.getByLabel("Readers' password").fill('open sesame');
  await save(page, 'Access');
  const asked = await (
    await open(site, { httpCredentials: { username: 'me', password: 'wrong' } })
  ).innerText('body');
  expect(asked).toContain('needs its password');
  expect(
    await (await open(site, { httpCredentials: { username: 'me', password: 'open sesame' } })).innerText(
      'h1',
    ),
  ).toBe('Mended');
});

it('keeps a rollback when the previews change, and marks a site whose fetch fails', async () => {
  const remote = await remoteOf({ 'a.txt': '1' });
  const site = await follower(client, { url: remote.url }, 'rolled');
  const first = await site.sync();
  remote.push({ 'a.txt': '2' });
  await site.sync();
  await site.activate(first.revision);
  const page = await signIn('#/sites/rolled/settings');
  await page.getByLabel('Branches to preview').fill('**');
  await save(page, 'Repository');
  await site.settled((await site.deliveries())[0].id);
  expect((await site.api('GET')).body).toMatchObject({ live: first.revision, git: { previews: ['**'] } });

  remote.intercept = (_, response) => response.writeHead(404).end();
  await site.sync();
  await page.goto(`${client.origin}/console#/`);
  await page.getByRole('listitem').filter({ hasText: 'rolled' }).getByText('Not up to date').waitFor();
  expect(await findViolations(page)).toEqual([]);
});

it("edits a page beside its result on a phone, and a conflict loses nobody's text", async () => {
  const site = await client.publish({ 'd/a.md': '# A\r\n\r\nFirst.\r\n', 'b.md': 'B' }, { name: 'edited' });
  const page = await signIn('#/sites/edited/files/', {
    viewport: { width: 380, height: 800 },
    colorScheme: 'dark',
  });
  for (const name of ['d/', 'a.md']) await page.getByRole('link', { name, exact: true }).click();
  const type = async (text) => {
    await page.getByRole('textbox', { name: 'd/a.md' }).press('Control+End');
    await page.keyboard.type(text);
  };
  await type('Mine.');
  await page.frameLocator('iframe').getByText('First. Mine.').waitFor();
  expect(await page.frames()[1].evaluate('origin')).toBe('null');
  expect([await findViolations(page), await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
    [],
    380,
  ]);

  await site.write('b.md', 'An edit elsewhere is no conflict');
  await page.getByRole('button', { name: 'Save' }).click();
  await told(page, 'Saved');
  expect((await site.sources())['d/a.md']).toBe('# A\r\n\r\nFirst.\r\nMine.');

  await site.write('d/a.md', '# Theirs');
  await type(' More.');
  await page.getByRole('button', { name: 'Save' }).click();
  await told(page, 'somebody else has changed');
  await page.locator('.cm-deletedChunk').getByText('Theirs').waitFor();
  expect([await page.locator('.cm-content').innerText(), (await site.sources())['d/a.md']]).toEqual([
    expect.stringContaining('Mine. More.'),
    '# Theirs',
  ]);

  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByRole('link', { name: 'Changes' }).first().click();
  await page.locator('.cm-deletedChunk').getByText('Mine.').waitFor();
  expect(await findViolations(page)).toEqual([]);
});

it('makes and revokes a deploy token, sets a domain, and deletes the site', async () => {
  const site = await client.publish({ 'a.md': 'A' }, { name: 'brief' });
  const page = await signIn('#/sites/brief/settings');
  await page.getByLabel('Host names').fill('a.example, b.example');
  await save(page, 'Domains');
  await page.getByLabel('What it is for').fill('CI');
  await page.getByRole('button', { name: 'Make a token' }).click();
  const token = await page.getByLabel('The new token').inputValue();
  expect((await site.api('GET', '', token).expect(200)).body.domains).toEqual(['a.example', 'b.example']);
  await page.getByRole('button', { name: 'Revoke CI' }).click();
  await page.getByText('A deploy token can publish').waitFor();
  await site.api('GET', '', token).expect(401);
  await page.getByLabel('Type its name').fill('brief');
  await page.getByRole('button', { name: 'Delete' }).click();
  await told(page, 'brief is deleted');
  await site.api('GET').expect(404);
});
