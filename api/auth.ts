import { timingSafeEqual } from 'node:crypto';
import { sha256 } from '../storage/blobs.js';
import { Problem } from '../storage/problem.js';
import type { Tokens } from '../storage/store.js';
import type { HttpContext, Operation } from './operation.js';
import { Throttle } from './throttle.js';

/** Compares in constant time. Hashing first hides the secret's length too. */
export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));

const EVERY_SITE = '*';

export class Gate {
  readonly #throttle = new Throttle();
  readonly #adminToken: string;
  readonly #deployTokens: Tokens;

  constructor(adminToken: string, deployTokens: Tokens) {
    this.#adminToken = adminToken;
    this.#deployTokens = deployTokens;
  }

  /** Throws unless the request's token allows this much. */
  async admit(c: HttpContext, access: Operation['access']): Promise<void> {
    if (access === 'anyone') return;
    const token = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '')?.[1];
    if (!token)
      throw new Problem('unauthorized', 'this route needs the header "Authorization: Bearer <token>"');
    const hash = sha256(token);
    const site = await this.#throttle.attempt(c.env.incoming.socket.remoteAddress ?? '', hash, async () =>
      isSameSecret(token, this.#adminToken) ? EVERY_SITE : this.#deployTokens.siteOf(hash),
    );
    if (site === undefined) throw new Problem('unauthorized', 'the token is not valid');
    if (site === EVERY_SITE) return;
    if (access === 'admin') throw new Problem('forbidden', 'this route needs the admin token');
    if (site !== c.req.param('site')) throw new Problem('forbidden', 'the token is for another site');
  }
}
