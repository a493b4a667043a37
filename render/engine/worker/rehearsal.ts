import { setImmediate, setTimeout } from 'node:timers/promises';
import { readAsset } from '../../markup/assets.js';

/** A worker that was started for a job has it by then. */
const WAIT_MS = 50;
const ROUNDS = 150;
const PAGE = Buffer.from(readAsset(import.meta.url, 'rehearsal.md').repeat(10));

/**
 * Renders a sample page over and over, which gets the renderer compiled before anyone waits for it.
 * The result stops it, and resolves when the round under way has ended.
 */
export function rehearse(
  render: (name: string, content: Buffer) => Promise<unknown>,
): () => Promise<unknown> {
  let isStopped = false;
  let round: Promise<unknown> = Promise.resolve();
  void (async () => {
    await setTimeout(WAIT_MS);
    for (let done = 0; done < ROUNDS && !isStopped; done++) {
      // The limits may be set too low for the sample.
      round = render('rehearsal.md', PAGE).catch(() => {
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
