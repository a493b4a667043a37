/**
 * Bundles what each process and thread starts with into one file. Node spends longer finding and linking several
 * hundred modules than a small build takes otherwise.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const ENTRY_POINTS = {
  program: 'cli/program.ts',
  storage: 'storage/thread.ts',
  worker: 'render/engine/worker/main.ts',
};

const BROWSER_ENTRY_POINTS = { search: 'render/generators/search/browser/main.ts' };

/** Packages that are native, that find files of their own, or that are large and seldom loaded. */
const EXTERNAL = [
  '@jitl/*',
  'beautiful-mermaid',
  'better-sqlite3',
  'iconv-lite',
  'just-bash',
  'quickjs-emscripten-core',
  'pg-native',
  'sass',
  'sharp',
];

/** Gives each module the `import.meta.url` that it has in dist/, where its templates and style sheets are. */
const keepModuleUrls: Plugin = {
  name: 'keep-module-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const own = JSON.stringify(`../${relative('.', path).replace(/\.ts$/, '.js')}`);
      const url = `new URL(${own}, process.getBuiltinModule('url').pathToFileURL(__filename)).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url), loader: 'ts' };
    });
  },
};

/** Leaves out what only workers load: whatever a registry lists. It also leaves out zod's translations. */
const withoutUnused: Plugin = {
  name: 'without-unused',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, importer }) =>
      kind === 'dynamic-import' && importer.endsWith('registry.ts') ? { external: true } : undefined,
    );
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: 'export {}' }));
  },
};

const FOR_NODE = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  lineLimit: 200,
  external: EXTERNAL,
} satisfies BuildOptions;

/** The code is one function, which `common/code-cache.ts` calls. Code from a cache has no `import()` of its own. */
async function writeCode(name: string, entry: string): Promise<void> {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: [entry],
    write: false,
    plugins: name === 'worker' ? [keepModuleUrls] : [keepModuleUrls, withoutUnused],
  });
  const code = outputFiles[0]?.text.replace(/(?<![\w.$])import\((?=\s*"[^".])/g, 'importPackage(');
  writeFileSync(`dist/bundle/${name}.code.js`, `(function (require, __filename, importPackage) {${code}})`);
}

/** Writes the file that each process or thread starts from. */
export function writeEntries(purpose: 'running' | 'recording'): void {
  const code = {
    running: "require('./code-cache.cjs').compileBundle(__filename).run();\n",
    recording: "require('../scripts/record-code.js').runAndRecord(__filename);\n",
  }[purpose];
  for (const name of Object.keys(ENTRY_POINTS)) writeFileSync(`dist/bundle/${name}.cjs`, code);
}

export async function writeBundles(): Promise<void> {
  // As modules, each of these would first have to start Node's module loader.
  await build({
    ...FOR_NODE,
    entryPoints: {
      'code-cache': 'common/code-cache.ts',
      watchdog: 'render/engine/worker/watchdog-thread.ts',
    },
    outdir: 'dist/bundle',
    outExtension: { '.js': '.cjs' },
    plugins: [keepModuleUrls],
  });
  const builds = Object.entries(ENTRY_POINTS).map(([name, entry]) => writeCode(name, entry));
  const forBrowsers = build({
    entryPoints: BROWSER_ENTRY_POINTS,
    outdir: 'dist/bundle',
    bundle: true,
    minify: true,
    target: 'es2022',
    loader: { '.css': 'text' },
  });
  // The editor is most of the console, so it is a file of its own that loads when it is needed.
  const forConsole = build({
    entryPoints: ['console/main.tsx'],
    outdir: 'dist/bundle/console',
    chunkNames: '[name]',
    bundle: true,
    splitting: true,
    format: 'esm',
    minify: true,
    target: 'es2022',
  });
  await Promise.all([...builds, forBrowsers, forConsole]);
}
