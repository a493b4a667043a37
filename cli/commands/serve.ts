import type { Press } from '../../render/engine/press.js';
import { tokenFile } from '../admin-token.js';
import { readConfig } from '../config.js';
import { exampleSources } from '../examples.js';
import { startService } from '../service.js';
import { interrupted, say } from '../terminal.js';

const SITES_SHOWN = 10;

export async function serve({ example }: { example?: boolean }): Promise<void> {
  const config = readConfig(process.env);
  const stop = interrupted();
  const { press, url, close } = await startService(config, example ? publishExample : undefined);

  say(`lazypress is at ${url}/, and its console at ${url}/console`);
  for (const site of press.directory.all().slice(0, SITES_SHOWN)) {
    say(`  ${site.name}: ${press.addresses.of(site)} and ${url}/sites/${site.name}/`);
  }
  if (!config.adminToken) say(`The admin token is in ${tokenFile(config.dataDir)}`);

  press.log.info({ signal: await stop }, 'stopping');
  await close();
}

async function publishExample({ directory, publisher }: Press): Promise<void> {
  if (directory.all().length === 0)
    await publisher.publish('blog', { kind: 'folder', entries: exampleSources('blog') });
}
