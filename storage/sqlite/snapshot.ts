import type { Connection } from './database.js';

/**
 * Lets all the reads of one turn of the event loop share a transaction. A read by itself takes and
 * releases the file's locks, which costs several times as much as finding its row.
 */
export class Snapshot {
  readonly #db: Connection;
  #isHeld = false;

  constructor(db: Connection) {
    this.#db = db;
  }

  hold(): void {
    if (this.#db.inTransaction) return;
    this.#db.exec('BEGIN');
    this.#isHeld = true;
    process.nextTick(() => this.release());
  }

  release(): void {
    if (this.#isHeld && this.#db.open && this.#db.inTransaction) this.#db.exec('COMMIT');
    this.#isHeld = false;
  }
}
