import { BaseSequencer } from 'vitest/node';

/**
 * These folders' tests start many processes, and take longest. They go first because starting a process costs more once
 * rendering has filled the test's own, and so that the run ends on short files, with no core left idle.
 */
const FIRST = ['/cli/', '/hosting/', '/api/', '/faults/', '/storage/', '/browser/', '/cache-property/'];

export class SlowFirstSequencer extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId }) => {
      const path = moduleId.slice(this.ctx.config.root.length);
      const rank = FIRST.findIndex((folder) => path.includes(folder));
      return rank === -1 ? FIRST.length : rank;
    };
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
