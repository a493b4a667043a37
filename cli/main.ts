#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { VERSION } from '../render/engine/version.js';
import { Problem } from '../storage/problem.js';
import { say } from './terminal.js';

const FAILURE = 1;
const MISUSE = 2;

const program = new Command('lazypress')
  .description('Renders sites on demand.')
  .version(VERSION, '-v, --version')
  .showHelpAfterError('(run with --help for usage)')
  .exitOverride();

program
  .command('serve')
  .description('run the service, as set by the LAZYPRESS_* variables')
  .option('--example', 'publish the example blog if the store is empty')
  .action(async (options) => (await import('./commands/serve.js')).serve(options));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : MISUSE;
  } else {
    say(`lazypress: ${Problem.from(error).detail}`);
    process.exitCode = FAILURE;
  }
}
