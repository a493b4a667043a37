import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reads a file that ships beside a module. Pass `import.meta.url`. */
export const readAsset = (module: string, name: string): string =>
  readFileSync(new URL(name, module), 'utf8');

/** A script for browsers, as `scripts/bundle.ts` builds it. */
export const readBrowserBundle = (name: 'search'): string =>
  readAsset(import.meta.url, `../bundle/${name}.js`);

/** What a process or a thread starts from, as `scripts/bundle.ts` builds it. */
export const bundleFile = (name: 'program' | 'worker' | 'storage' | 'watchdog'): string =>
  fileURLToPath(new URL(`../bundle/${name}.cjs`, import.meta.url));
