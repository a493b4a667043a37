import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import { verifyPassword } from '../../hosting/identity/passwords.js';
import { SingleFlight } from '../../render/engine/single-flight.js';
import type { Site } from '../../storage/records.js';
import type { FindAddress } from '../http/client-address.js';
import { Throttle } from '../http/throttle.js';

/** A slow hash takes a thread and its memory, so they run one at a time. An address may have this many waiting. */
const MAX_WAITING = 8;

export const needsPassword = ({ access }: Site, isPreview: boolean): boolean =>
  access === 'private' || (access === 'previews' && isPreview);

/** Checks readers' passwords, by HTTP Basic with any name. */
export class PasswordGate {
  readonly #findAddress: FindAddress;
  readonly #throttle = new Throttle();
  readonly #flights = new SingleFlight<true | undefined>();
  /** Hashes of a stored hash together with its password. A new password has a new salt, so no entry goes stale. */
  readonly #proven = new LRUCache<string, true>({ max: 10_000 });
  readonly #waiting = new Map<string, number>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(findAddress: FindAddress) {
    this.#findAddress = findAddress;
  }

  /** Synchronous unless the password has to be hashed, which is once for a right one. */
  admits({ passwordHash }: Site, request: IncomingMessage): boolean | Promise<boolean> {
    const encoded = /^Basic +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    const password = encoded && /:(.*)/s.exec(decodeLogin(Buffer.from(encoded, 'base64')))?.[1];
    if (!password || !passwordHash) return false;
    const key = sha256(`${passwordHash} ${password}`);
    if (this.#proven.get(key)) return true;
    const address = this.#findAddress(request);
    const attempt = (): Promise<true | undefined> =>
      this.#throttle.attempt(address, key, () => this.#verify(address, key, password, passwordHash));
    return this.#flights.run(`${address} ${key}`, attempt).then(({ value }) => value === true);
  }

  async #verify(address: string, key: string, password: string, hash: string): Promise<true | undefined> {
    const count = (step: number): void => {
      const waiting = (this.#waiting.get(address) ?? 0) + step;
      if (waiting > MAX_WAITING)
        throw new Problem('too-many-attempts', 'too many passwords are arriving from this address');
      if (waiting > 0) this.#waiting.set(address, waiting);
      else this.#waiting.delete(address);
    };
    count(1);
    const check = this.#last.then(() => verifyPassword(password, hash)).finally(() => count(-1));
    this.#last = check.catch(() => {});
    if (await check) this.#proven.set(key, true);
    return this.#proven.get(key);
  }
}

/** Some clients send Latin-1. */
const decodeLogin = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
