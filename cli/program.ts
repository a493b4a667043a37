import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { Problem } from '../common/problem.js';
import { VERSION } from '../common/version.js';
import { DIALECT_NAMES } from '../render/dialects/registry.js';
import { isWebUrl } from '../render/text/urls.js';
import { exitOnSignal, FAILURE, MISUSE, say } from './terminal.js';

// The main heap is small, so with V8's default growth an export's buffers trigger constant full collections.
// The flag waits until the code has loaded: after any flag, V8 refuses all cached bytecode, Node's own included.
setTimeout(() => setFlagsFromString('--heap-growing-percent=300'), 1000).unref();

const program = new Command('lazypress')
  .description('Renders sites on demand.')
  .version(VERSION, '-v, --version')
  .showHelpAfterError('(run with --help for usage)')
  .exitOverride();

function url(text: string): string {
  if (isWebUrl(text)) return text;
  throw new InvalidArgumentError('Expected an http or https URL.');
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Expected a port number.');
}

const dialectOption = (): Option => new Option('--dialect <name>', 'the kind of site').choices(DIALECT_NAMES);

const onFolder = (name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument('[folder]', "the site's root (default: found from where you are)")
    .option('-C, --directory <dir>', 'start in this folder')
    .option('-q, --quiet', 'say nothing but results and errors');

const rendering = (name: string, description: string): Command =>
  onFolder(name, description)
    .option('-r, --root-url <url>', 'where the site will be hosted; feeds need it', url)
    .option('-c, --config <file>', 'use this in place of .vienna.sh or lazypress.yaml')
    .addOption(dialectOption());

const OUTPUT = ['-o, --output <dir>', "the output folder (default: the dialect's own)"] as const;

onFolder('init', 'start a site, overwriting nothing')
  .addOption(dialectOption())
  .action(async (folder, options) => (await import('./commands/init.js')).init(folder, options));

rendering('preview', 'serve a folder, and reload the browser on every save')
  .option('-p, --port <port>', 'the port to listen on', port, 8000)
  .option('--host <address>', 'the address to listen on', '127.0.0.1')
  .action(async (folder, options) => (await import('./commands/preview.js')).preview(folder, options));

rendering('check', 'list render errors, and broken links, images and anchors')
  .hook('preAction', exitOnSignal)
  .action(async (folder, options) => (await import('./commands/check.js')).check(folder, options));

rendering('build', 'render a folder to files')
  .argument('[files...]', 'with a file in place of the folder: source files to document, as Docco does')
  .option(...OUTPUT)
  .option('--skip-errors', 'leave out the pages that fail, and list them')
  .hook('preAction', exitOnSignal)
  .action(async (first, files, options) =>
    (await import('./commands/build.js')).build(first ? [first, ...files] : [], options),
  );

rendering('clean', 'remove what build wrote')
  .option(...OUTPUT)
  .action(async (folder, options) => (await import('./commands/clean.js')).clean(folder, options));

onFolder('publish', 'send a folder to a service, and print its address')
  .option('-s, --site <name>', "the site's name (default: the folder's)")
  .option('--url <url>', 'the service (default: LAZYPRESS_URL, or the one on this machine)', url)
  .option('--token <token>', 'a deploy or admin token (default: LAZYPRESS_TOKEN)')
  .option('--check', 'keep it a preview if it has errors or broken links that the live site lacks')
  .option('--preview', 'make a preview, and leave the live site as it is')
  .action(async (folder, options) => (await import('./commands/publish.js')).publish(folder, options));

program
  .command('serve')
  .description('run the service, as set by the LAZYPRESS_* variables')
  .option('--example', 'publish the example blog if the store is empty')
  .action(async (options) => (await import('./commands/serve.js')).serve(options));

program
  .command('backup')
  .description('copy the store to a file, while the service runs')
  .argument('<file>')
  .action(async (file) => (await import('./commands/store.js')).backup(file));

program
  .command('copy-store')
  .description('copy everything to an empty store, and check it')
  .argument('<from>', 'a data folder, or a postgres:// URL')
  .argument('<to>', 'the same')
  .action(async (from, to) => (await import('./commands/store.js')).copy(from, to));

program
  .command('verify')
  .description("check every blob's hash, and that every revision is whole")
  .action(async () => (await import('./commands/store.js')).verify());

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : MISUSE;
  } else {
    const { detail, location } = Problem.from(error);
    say(location.path ? detail : `lazypress: ${detail}`);
    process.exitCode = FAILURE;
  }
});
