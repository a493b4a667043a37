import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import { isSameSecret } from '../../common/same-secret.js';
import type { DeployTokens } from '../../hosting/identity/deploy-tokens.js';
import type { FindAddress } from '../http/client-address.js';
import { Throttle } from '../http/throttle.js';

export type HttpContext = Context<{ Bindings: HttpBindings }>;

/** Who may call a route. `site` is the admin, or a deploy token of the site in the path. */
export type Access = 'admin' | 'site' | 'anyone';

/** Stands in for a site's name when the token is the admin's. */
const EVERY_SITE = '*';
/** Captures the token in `Bearer lp_abc`. */
const BEARER_TOKEN = /^Bearer +(.+)$/i;

/** Checks the token of an API request, and slows down a client that keeps sending wrong ones. */
export class Authorizer {
  readonly #throttle = new Throttle();
  readonly #adminToken: string;
  readonly #deployTokens: DeployTokens;
  readonly #findAddress: FindAddress;

  constructor(adminToken: string, deployTokens: DeployTokens, findAddress: FindAddress) {
    this.#findAddress = findAddress;
    this.#adminToken = adminToken;
    this.#deployTokens = deployTokens;
  }

  /**
   * Throws unless the request's token has the given access. For a deploy token it returns the token's hash, so that
   * a publish can check at its commit that the token has not been revoked meanwhile.
   */
  async authorize(c: HttpContext, access: Access): Promise<string | undefined> {
    if (access === 'anyone') return undefined;
    const token = BEARER_TOKEN.exec(c.req.header('authorization') ?? '')?.[1];
    if (!token)
      throw new Problem('unauthorized', 'this route needs the header "Authorization: Bearer <token>"');
    const hash = sha256(token);
    const site = await this.#throttle.attempt(this.#findAddress(c.env.incoming), hash, async () =>
      isSameSecret(token, this.#adminToken) ? EVERY_SITE : this.#deployTokens.findSite(token),
    );
    if (site === undefined) throw new Problem('unauthorized', 'the token is not valid');
    if (site === EVERY_SITE) return undefined;
    if (access === 'admin') throw new Problem('forbidden', 'this route needs the admin token');
    if (site !== c.req.param('site')) throw new Problem('forbidden', 'the token is for another site');
    return hash;
  }
}
