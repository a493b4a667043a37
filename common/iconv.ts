import { createRequire } from 'node:module';
import { once } from './once.js';

const require = createRequire(import.meta.url);

/** iconv-lite takes 10 ms to load in each process, and most sites are all UTF-8. */
export const iconv = once(() => require('iconv-lite') as typeof import('iconv-lite'));
