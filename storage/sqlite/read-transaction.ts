import type { Connection } from './database.js';

/**
 * Lets all the reads of one turn of the event loop share a transaction. A read by itself takes and
 * releases the file's locks, which costs several times as much as finding its row.
 */
export class SharedReadTransaction {
  readonly #db: Connection;
  #isOpen = false;

  constructor(db: Connection) {
    this.#db = db;
  }

  begin(): void {
    if (this.#db.inTransaction) return;
    this.#db.exec('BEGIN');
    this.#isOpen = true;
    process.nextTick(() => this.end());
  }

  end(): void {
    if (this.#isOpen && this.#db.open && this.#db.inTransaction) this.#db.exec('COMMIT');
    this.#isOpen = false;
  }
}
