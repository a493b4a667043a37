import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startPostgres } from '../../scripts/postgres.js';
import { findPostgresPrograms } from '../../scripts/postgres-programs.js';

/** No test cuts the power, so the server need not wait for the disk. */
const SHARED_SETTINGS = { fsync: 'off', max_connections: '300' };

/** Builds the product, and meanwhile starts the PostgreSQL that all test files share. */
export default async function setup(project) {
  const building = build();
  const postgres = findPostgresPrograms() && (await startPostgres(SHARED_SETTINGS));
  const teardown = () => postgres?.close();
  if (!(await building)) {
    await teardown();
    throw new Error('The build failed');
  }
  project.provide('postgresPort', postgres?.port);
  project.onTestsRerun(build);
  return teardown;
}

/** The tests run the product from dist/, so every run builds it first. Resolves to whether the build succeeded. */
async function build() {
  const [code] = await once(spawn('npm', ['run', '--silent', 'build'], { stdio: 'inherit' }), 'exit');
  return code === 0;
}
