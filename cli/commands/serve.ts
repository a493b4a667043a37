import { tokenFile } from '../admin-token.js';
import { readConfig } from '../config.js';
import { exampleSources } from '../examples.js';
import { startService } from '../server.js';
import type { Services } from '../services.js';
import { interrupted, say } from '../terminal.js';

const SITES_SHOWN = 10;

export async function serve({ example }: { example?: boolean }): Promise<void> {
  const config = readConfig(process.env);
  const stop = interrupted();
  const { services, url, close } = await startService(config, example ? publishExample : undefined);

  say(`lazypress is at ${url}/, and its console at ${url}/console`);
  for (const site of services.registry.all().slice(0, SITES_SHOWN)) {
    say(`  ${site.name}: ${services.addresses.siteUrl(site)} and ${url}/sites/${site.name}/`);
  }
  if (!config.adminToken) say(`The admin token is in ${tokenFile(config.dataDir)}`);

  services.log.info({ signal: await stop }, 'stopping');
  await close();
}

async function publishExample({ registry, publisher }: Services): Promise<void> {
  if (registry.all().length === 0)
    await publisher.publish('blog', { kind: 'folder', entries: exampleSources('blog') });
}
