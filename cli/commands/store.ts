import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Problem } from '../../common/problem.js';
import { sourcesFile } from '../../storage/sqlite/files.js';
import { backUp, verify as verifyStore } from '../../storage/sqlite/maintenance.js';
import { readConfig } from '../config.js';
import { FAILURE, pluralize, say } from '../terminal.js';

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
  const { blobs, errors } = await verifyStore(sourcesFile(readConfig(process.env).dataDir));
  for (const error of errors) console.log(error);
  say(`Verified ${pluralize(blobs, 'blob')}: ${pluralize(errors.length, 'fault')}`);
  if (errors.length > 0) process.exitCode = FAILURE;
}
