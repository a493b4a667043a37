import { setImmediate, setTimeout } from 'node:timers/promises';
import { readAsset } from '../../../common/assets.js';

/** A worker that was started for a job gets it within this time, and skips the warm-up. */
const WAIT_MS = 50;
/** V8 optimises a function only after many calls, so a few rounds would not be enough. */
const ROUNDS = 100;
const PAGE = Buffer.from(readAsset(import.meta.url, 'warm-up.md').repeat(10));

/**
 * Renders a sample page repeatedly, so that V8 compiles the renderer before a reader waits for it. Returns
 * a function that stops the warm-up, and resolves when the current round has ended.
 */
export function startWarmUp(
  render: (name: string, content: Buffer) => Promise<unknown>,
): () => Promise<unknown> {
  let isStopped = false;
  let round: Promise<unknown> = Promise.resolve();
  void (async () => {
    await setTimeout(WAIT_MS);
    for (let done = 0; done < ROUNDS && !isStopped; done++) {
      // The limits may be set too low for the sample.
      round = render('warm-up.md', PAGE).catch(() => {
        isStopped = true;
      });
      await round;
      await setImmediate();
    }
  })();

  return () => {
    isStopped = true;
    return round;
  };
}
