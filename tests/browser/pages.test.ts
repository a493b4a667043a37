import { expect, it } from 'vitest';
import { folderOf, systemTar, writeFiles } from '../support/archives.js';
import { useBrowser } from '../support/browser.js';
import { spawnPreview } from '../support/process.js';
import { useService } from '../support/service.js';

const client = useService();
const open = useBrowser();

it('a preview reloads on save, shows an error in the page, and recovers', async () => {
  const folder = folderOf({ 'index.md': '# First' });
  const page = await open((await spawnPreview(folder)).url);
  await page.getByRole('heading', { name: 'First' }).waitFor();
  for (const [files, text] of [
    [{ 'index.md': '# Second' }, 'Second'],
    [{ 'index.md': '---\ntitle: [\n---' }, 'index.md:2: the front matter'],
    [{ 'index.md': '# Third', 'lazypress.yaml': 'a: [' }, 'lazypress.yaml:1'],
    [{ 'lazypress.yaml': '' }, 'Third'],
  ]) {
    writeFiles(folder, files);
    await page.getByText(text).waitFor();
  }
});

it("a literate page's jump-to menu leads to other files, even in the sandbox of the service's host", async () => {
  const site = await client.publish(systemTar('examples/literate'));
  const page = await open(`${client.origin}/sites/${site.name}/lib/twelfths.js.html`);
  await page.getByText('Jump to').click();
  await page.frameLocator('iframe').getByText('table.py').click();
  await page.waitForURL(/table\.py\.html$/);
  expect(await page.title()).toBe('table.py · tides');
});
