/** The part of the build that tsc does not do: it copies the files that are not TypeScript into dist/. */
import { cpSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { indexGrammars } from './grammars.js';

for (const folder of ['api', 'cli', 'render', 'migrations'].filter(existsSync)) {
  const filter = (path: string): boolean =>
    statSync(path).isDirectory() || !/\.ts$|tsconfig\.json$/.test(path);
  cpSync(folder, `dist/${folder}`, { recursive: true, filter });
}
writeFileSync('dist/render/markup/grammars.json', JSON.stringify(indexGrammars()));
