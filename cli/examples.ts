import { fileURLToPath } from 'node:url';
import type { LocalEntry } from '../storage/import/folder.js';
import { listSources } from './local/listing.js';

/** A site of examples/, which ships in the package. */
export const exampleSources = (name: string): LocalEntry[] =>
  listSources(fileURLToPath(new URL(`../../examples/${name}`, import.meta.url)));
