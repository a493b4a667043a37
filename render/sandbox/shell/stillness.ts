/**
 * The interpreter takes `$RANDOM`, `printf '%(…)T'` and awk's clock from JavaScript's globals. Output
 * must be reproducible, so while a script runs they are a seeded sequence and a clock that stands still.
 * A worker runs one script at a time, which makes this safe.
 */
export async function standingStill<T>(now: () => number, run: () => Promise<T>): Promise<T> {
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
 * Whether a script might look at the clock by one of those ways. The interpreter itself looks at it
 * all the time, so a look cannot count as a read: every page would then depend on its revision.
 */
export const mayReadClock = (script: string): boolean =>
  /\)T|systime|strftime|\bnow\b|EPOCH|-[mac](time|min)\b/.test(script);
