/** What the real service's client and the in-process renderer have in common. */
import { expect } from 'vitest';
import { folderOf } from './archives.js';

export const TOKEN = 'test-admin-token';

export const environment = (env = {}) => ({
  LAZYPRESS_PORT: '0',
  LAZYPRESS_URL: 'http://press.test',
  LAZYPRESS_TOKEN: TOKEN,
  LAZYPRESS_LOG_LEVEL: 'silent',
  // Starting workers is most of what a test costs, so only the tests of sharing work ask for more.
  LAZYPRESS_WORKERS: '1',
  LAZYPRESS_DATA_DIR: env.LAZYPRESS_DATA_DIR ?? folderOf(),
  ...env,
});

export const encodePath = (path) => path.split('/').map(encodeURIComponent).join('/');

/** An export's files, apart from the search index, its script and the copies of pictures. */
export const withoutGenerated = (files) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !/^_lazypress\/(search|pictures)/.test(name)));

/** The methods of a site that need only its `get`. */
export const pageReader = (get) => ({
  async text(path) {
    const response = await get(path);
    expect(response.status, response.text).toBe(200);
    return response.text;
  },
  /** Requests each path, and gives those that had to render. */
  async misses(paths) {
    const missed = [];
    for (const path of paths) {
      const { headers } = await get(path).expect(200);
      expect(headers['cache-status']).toMatch(/^lazypress; (hit|fwd=miss)$/);
      if (headers['cache-status'].endsWith('miss')) missed.push(path);
    }
    return missed;
  },
});

/** Makes `runsOf`, which tells how often a rule runs while `action` does. */
export const runCounter = (currentJobs) => async (rule, action) => {
  const count = () => currentJobs().ruleRuns.get(rule) ?? 0;
  const before = count();
  await action();
  return count() - before;
};
