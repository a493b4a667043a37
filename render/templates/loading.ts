/**
 * Expressions and filters are synchronous, and a site's data is read only when a template asks for it. So a read that
 * must wait throws `NotLoaded`, and its expression, which has no side effects, is evaluated again afterwards.
 */
class NotLoaded {
  constructor(readonly loading: Promise<unknown>) {}
}

export class Loader {
  readonly #loaded = new Map<string, unknown>();

  get<Item>(key: string, load: () => Promise<Item>): Item {
    if (this.#loaded.has(key)) return this.#loaded.get(key) as Item;
    throw new NotLoaded(load().then((item) => this.#loaded.set(key, item)));
  }
}

/** Calls `evaluate` until all that it reads has loaded. It makes no promise if it need not wait. */
export function whenLoaded<Result>(evaluate: () => Result): Result | Promise<Result> {
  try {
    return evaluate();
  } catch (error) {
    if (!(error instanceof NotLoaded)) throw error;
    return error.loading.then(() => whenLoaded(evaluate));
  }
}
