import { fileURLToPath } from 'node:url';

/** A folder of examples/, which ships in the package. */
export const examplePath = (name: string): string =>
  fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
