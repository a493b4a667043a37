import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sourcesFile } from '../../storage/access.js';
import { Problem } from '../../storage/problem.js';
import { backUp, verify as verifyStore } from '../../storage/sqlite/maintenance.js';
import { readConfig } from '../config.js';
import { counted, FAILURE, say } from '../terminal.js';

export async function backup(file: string): Promise<void> {
  const { dataDir } = readConfig(process.env);
  const to = resolve(file);
  if (
    /[/\\](lazypress\.db|cache\.db|token|lock)(-\w+)?$/.test(to) &&
    realpathSync(dirname(to)) === realpathSync(dataDir)
  ) {
    throw new Problem('conflict', `${file} is one of the service's own files`);
  }
  await backUp(sourcesFile(dataDir), to);
  say(`Backed up to ${file}`);
}

export async function verify(): Promise<void> {
  const { blobs, faults } = await verifyStore(sourcesFile(readConfig(process.env).dataDir));
  for (const fault of faults) console.log(fault);
  say(`Verified ${counted(blobs, 'blob')}: ${counted(faults.length, 'fault')}`);
  if (faults.length > 0) process.exitCode = FAILURE;
}
