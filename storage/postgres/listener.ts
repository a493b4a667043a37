import pg from 'pg';
import { clientConfig } from './connection.js';

/** Changes are also looked for this often, since a pooler may pass on no notification. */
const POLL_MS = 400;

/** Hears of changes to the store, on a connection of its own. */
export class ChangeListener {
  readonly #url: string;
  #client: pg.Client | undefined;
  #wake: (() => void) | undefined;
  #isNotified = false;
  #hasReconnected = false;
  #connections = 0;

  constructor(url: string) {
    this.#url = url;
  }

  async waitForChange(): Promise<{ hasReconnected: boolean }> {
    this.#client ??= this.#connect();
    if (!this.#isNotified) {
      const timer = setTimeout(() => this.#wake?.(), POLL_MS);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      clearTimeout(timer);
    }
    const hasReconnected = this.#hasReconnected;
    this.#isNotified = false;
    this.#hasReconnected = false;
    return { hasReconnected };
  }

  close(): void {
    this.#wake?.();
    this.#client?.end().catch(() => {});
  }

  #connect(): pg.Client {
    const client = new pg.Client(clientConfig(this.#url));
    const drop = (): void => {
      if (this.#client === client) this.#client = undefined;
      client.end().catch(() => {});
    };
    const notify = (): void => {
      this.#isNotified = true;
      this.#wake?.();
    };
    client.on('error', drop).on('end', drop).on('notification', notify);
    client
      .connect()
      .then(() => client.query('LISTEN lazypress'))
      .then(() => {
        this.#hasReconnected ||= this.#connections++ > 0;
        notify();
      }, drop);
    return client;
  }
}
