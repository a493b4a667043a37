/** The part of the build that tsc does not do: it copies the other files into dist/, and removes stale ones. */

import { cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODE_DESCRIPTION, describeCode } from '../render/engine/renderer-version.js';
import { writeBundles, writeEntries } from './bundle.js';
import { indexGrammars } from './grammars.js';
import { buildSample } from './record-code.js';

const GRAMMARS = 'render/text/grammars.json';

// A file left over from a deleted source would count towards the renderer's version.
for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
  const hasSource = ['.js', '.ts', '.tsx'].some((extension) => existsSync(name.replace(/\.js$/, extension)));
  if (!hasSource && !/^(\.tsbuildinfo$|bundle\b)/.test(name) && name !== join(GRAMMARS))
    rmSync(join('dist', name), { recursive: true, force: true });
}
for (const folder of ['api', 'console', 'render', 'migrations']) {
  const filter = (path: string): boolean => statSync(path).isDirectory() || !/\.tsx?$/.test(path);
  cpSync(folder, join('dist', folder), { recursive: true, filter });
}
writeFileSync(join('dist', GRAMMARS), JSON.stringify(indexGrammars()));
await writeBundles();
writeFileSync(join('dist', CODE_DESCRIPTION), JSON.stringify(describeCode()));
for (const name of readdirSync('dist/bundle')) if (name.endsWith('.cache')) rmSync(join('dist/bundle', name));
writeEntries('recording');
buildSample();
writeEntries('running');
