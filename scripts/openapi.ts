/** Writes `openapi.yaml` as a running service serves it. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readConfig } from '../cli/config.js';
import { startService } from '../cli/server.js';

const dataDir = mkdtempSync(join(tmpdir(), 'lazypress-'));
const service = await startService({ ...readConfig({}), port: 0, dataDir, logLevel: 'silent' });
try {
  writeFileSync('openapi.yaml', await (await fetch(`${service.url}/openapi.yaml`)).text());
} finally {
  await service.close();
  rmSync(dataDir, { recursive: true });
}
