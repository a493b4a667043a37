/** Readers' passwords, which people choose, and which are therefore stored as slow hashes. */

import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** One of OWASP's settings for scrypt, which takes 16 MiB. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

const deriveKey = (password: string, salt: string, cost: typeof COST): Promise<Buffer> =>
  new Promise((resolve, reject) =>
    scrypt(password.normalize('NFC'), salt, 32, cost, (error, key) => (error ? reject(error) : resolve(key))),
  );

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64url');
  const key = await deriveKey(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt, key.toString('base64url')].join('$');
}

export async function verifyPassword(password: string, hash: string): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = hash.split('$');
  return timingSafeEqual(
    await deriveKey(password, salt, { N: Number(N), r: Number(r), p: Number(p) }),
    Buffer.from(key, 'base64url'),
  );
}
