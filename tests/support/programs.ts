/** The programs that some tests need beyond Node, git and tar. `.ci/run` installs them all. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { inject, TestRunner } from 'vitest';

/** Each program's Debian package. */
const PACKAGES = {
  '7z': 'p7zip-full',
  bash: 'bash',
  bsdtar: 'libarchive-tools',
  column: 'bsdextrautils',
  curl: 'curl',
  'GNU awk': 'gawk',
  'GNU bc': 'bc',
  'GNU envsubst': 'gettext-base',
  'GNU sed': 'sed',
  'GNU sort': 'coreutils',
  'GNU tar': 'tar',
  grep: 'grep',
  jq: 'jq',
  nginx: 'nginx-light',
  openssl: 'openssl',
  PostgreSQL: 'postgresql',
  prlimit: 'util-linux',
  tee: 'coreutils',
  zip: 'zip',
};

/** How to get each program that Debian lacks. */
const OTHERS = {
  gitea: 'micromamba create -p DIR -c conda-forge gitea, and put DIR/bin on the PATH',
};

/** Skips the current test unless all of these programs are installed, and notes how to get the others. */
export function need(...programs) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return;
  const packages = missing.flatMap((program) => PACKAGES[program] ?? []);
  const steps = missing.flatMap((program) => OTHERS[program] ?? []);
  if (packages.length > 0) steps.unshift(`sudo apt-get install ${packages.join(' ')}`);
  TestRunner.getCurrentTest().context.skip(`needs ${missing.join(', ')}: ${steps.join('; ')}`);
}

export function isInstalled(program) {
  if (!(program in PACKAGES || program in OTHERS))
    throw new Error(`Add ${program} to tests/support/programs.ts and to .ci/run`);
  if (program === 'PostgreSQL') return inject('postgresPort') !== undefined;
  if (program.startsWith('GNU ')) return isGnu(program.replace('GNU ', ''));
  return pathOf(program) !== undefined;
}

/** Where a command is on the path, if it is there. */
export function pathOf(command) {
  const candidates = process.env.PATH.split(delimiter).map((folder) => resolve(folder, command));
  return candidates.find((path) => existsSync(path));
}

const isGnu = (command) => /GNU|Free Software/.test(spawnSync(command, ['--version']).stdout);
