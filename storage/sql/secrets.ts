/** Encrypts git tokens and webhook secrets with AES-256-GCM, under `LAZYPRESS_SECRET_KEY`. */

import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { Problem } from '../../common/problem.js';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export class Secrets {
  readonly #key: Buffer | undefined;

  /** The key may be a passphrase, so it is stretched. */
  constructor(passphrase: string | undefined) {
    this.#key = passphrase ? scryptSync(passphrase, 'lazypress secrets', 32) : undefined;
  }

  get hasKey(): boolean {
    return this.#key !== undefined;
  }

  /** Without a key, it returns the secret as it is. */
  encrypt(secret: string | null): string | null {
    if (secret === null || !this.#key) return secret;
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.#key, nonce);
    return Buffer.concat([nonce, cipher.update(secret), cipher.final(), cipher.getAuthTag()]).toString(
      'base64',
    );
  }

  decrypt(stored: string | null): string | null {
    if (stored === null) return null;
    if (!this.#key)
      throw new Problem('invalid', "the store's secrets are encrypted, and LAZYPRESS_SECRET_KEY is not set");
    const bytes = Buffer.from(stored, 'base64');
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.#key, bytes.subarray(0, NONCE_BYTES)).setAuthTag(
        bytes.subarray(-TAG_BYTES),
      );
      return Buffer.concat([
        decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)),
        decipher.final(),
      ]).toString();
    } catch {
      throw new Problem(
        'invalid',
        "LAZYPRESS_SECRET_KEY is not the key that the store's secrets were encrypted with",
      );
    }
  }
}
