import { readFileSync } from 'node:fs';

/** Reads a file that ships beside a module. Pass `import.meta.url`. */
export const readAsset = (module: string, name: string): string =>
  readFileSync(new URL(name, module), 'utf8');
