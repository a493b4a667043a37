import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SlowFirstSequencer } from './tests/support/sequencer.js';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Tests run the built product, as Node runs it: its workers load from dist/ too.
    server: { deps: { external: [/\/dist\//] } },
    // The environment that the service gives its workers, so that a render in process does not depend on the host's.
    env: { TZ: 'UTC', LC_ALL: 'en_US.UTF-8' },
    setupFiles: 'tests/support/setup.ts',
    globalSetup: 'tests/support/global-setup.ts',
    reporters: ['default', './tests/support/skip-reporter.ts'],
    // One more file than cores runs at a time, since tests often wait for a timer or a lock.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirstSequencer },
    // Loading the service's modules is slow, so test files share a process. Each still starts a service of its own.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
