/** The ways of signing a webhook that several forges share. */

import { createHmac } from 'node:crypto';
import { isSameSecret } from '../../common/same-secret.js';
import type { Signature } from './forge.js';

export const hmac = (secret: string, text: Buffer | string): string =>
  createHmac('sha256', secret).update(text).digest('hex');

/** A header that holds `sha256=` and the body's HMAC, as WebSub defines it. */
export const hubSignature = (header: string): Signature => ({
  header,
  verify: (signature, secret, { body }) => isSameSecret(signature, `sha256=${hmac(secret, body)}`),
});
