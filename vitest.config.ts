import { defineConfig } from 'vitest/config';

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
    // Vitest leaves one core free by default, which on two cores means one file at a time.
    maxWorkers: '100%',
    // Loading the service's modules is slow, so test files share a process. Each still starts a service of its own.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
