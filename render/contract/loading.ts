/** Loading an interpreter is the worker's cost and not a page's, so it is not counted against a render's time. */

type Exemption = <Value>(load: () => Promise<Value>) => Promise<Value>;

let exempt: Exemption = (load) => load();

/** A worker calls this once, with its way of stopping the clock. */
export function setTimeExemption(exemption: Exemption): void {
  exempt = exemption;
}

/** Imports or starts an interpreter. No code of a site may run within `load`. */
export const loadInterpreter: Exemption = (load) => exempt(load);
