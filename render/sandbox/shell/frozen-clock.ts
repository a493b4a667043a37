/**
 * Runs a script with `Date` frozen and `Math.random` seeded, so that its output is reproducible: just-bash
 * takes `$RANDOM` and the time from those globals. It is safe because a worker runs one script at a time.
 */
export async function withFrozenClock<T>(now: () => number, run: () => Promise<T>): Promise<T> {
  const real = { Date, random: Math.random };
  let seed = 1;
  Math.random = () => {
    seed = (seed * 48271) % 0x7fffffff;
    return (seed * 0.6180339887498949) % 1;
  };
  globalThis.Date = new Proxy(real.Date, {
    construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [now()]),
    get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
  });
  try {
    return await run();
  } finally {
    globalThis.Date = real.Date;
    Math.random = real.random;
  }
}

/**
 * Whether a script's text suggests that it reads the clock. just-bash itself calls `Date.now` before every
 * command, so the calls cannot be tracked: every page would depend on its revision's time.
 */
export const mayReadClock = (script: string): boolean => /\bnow\b|EPOCH|-[mac](time|min)\b/.test(script);
