import { timingSafeEqual } from 'node:crypto';
import { sha256 } from '../storage/blobs.js';
import { Problem } from '../storage/problem.js';
import type { HttpContext, Operation } from './operation.js';

/** Compares in constant time. Hashing first hides the secret's length too. */
export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));

export class Gate {
  readonly #adminToken: string;

  constructor(adminToken: string) {
    this.#adminToken = adminToken;
  }

  /** Throws unless the request's token allows this much. */
  async admit(c: HttpContext, access: Operation['access']): Promise<void> {
    if (access === 'anyone') return;
    const token = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '')?.[1];
    if (!token)
      throw new Problem('unauthorized', 'this route needs the header "Authorization: Bearer <token>"');
    if (!isSameSecret(token, this.#adminToken)) throw new Problem('unauthorized', 'the token is not valid');
  }
}
