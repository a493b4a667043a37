import { timingSafeEqual } from 'node:crypto';
import { sha256 } from './hash.js';

/** Compares two secrets in constant time. Hashing first hides the secret's length too. */
export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));
