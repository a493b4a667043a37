import { randomBytes } from 'node:crypto';
import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import type { ListPage, ListRequest, TokenStore } from '../../storage/backend.js';
import { newId, type Token } from '../../storage/records.js';
import type { SiteRegistry } from '../sites/site-registry.js';

/** Tokens that give access to one site's content. Only their hashes are stored. */
export class DeployTokens {
  readonly #store: TokenStore;
  readonly #registry: SiteRegistry;

  constructor(store: TokenStore, registry: SiteRegistry) {
    this.#store = store;
    this.#registry = registry;
  }

  async create(site: string, name: string | null): Promise<{ token: Token; secret: string }> {
    const token = { id: newId(), site: this.#registry.get(site).name, name, createdAt: Date.now() };
    // 256 random bits cannot be guessed, so a fast hash protects them as well as a slow one would.
    const secret = `lp_${randomBytes(32).toString('base64url')}`;
    await this.#store.add(token, sha256(secret));
    return { token, secret };
  }

  list(site: string, request: ListRequest): Promise<ListPage<Token>> {
    return this.#store.list(this.#registry.get(site).name, request);
  }

  /** The name of the site that a secret gives access to. */
  findSite(secret: string): Promise<string | undefined> {
    return this.#store.findSite(sha256(secret));
  }

  async revoke(site: string, id: string): Promise<void> {
    if (!(await this.#store.remove(site, id))) throw new Problem('not-found', `"${site}" has no such token`);
  }
}
