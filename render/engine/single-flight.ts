/** Lets concurrent callers with the same key share one run of the work. */
export class SingleFlight<Value> {
  readonly #running = new Map<string, Promise<Value>>();

  /** `isLeader` is true for the caller whose `work` was the one to run. */
  async run(key: string, work: () => Promise<Value>): Promise<{ value: Value; isLeader: boolean }> {
    const running = this.#running.get(key);
    if (running) return { value: await running, isLeader: false };
    const started = work().finally(() => this.#running.delete(key));
    this.#running.set(key, started);
    return { value: await started, isLeader: true };
  }
}
