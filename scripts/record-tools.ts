/**
 * `npm run record [NAME…]`: builds the sites in tests/fixtures/tools/ with their own tools, and records each one's
 * addresses, heading ids and text. The tests compare lazypress with these records, and need none of the tools.
 */

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { listSites, recordContent, recordFile, type SiteRecord, type ToolSite } from './tool-records.js';

interface Tool {
  /** Builds the current folder into the folder that is its last argument. */
  command: [program: string, ...args: string[]];
  /** Files that every site gets unless it has its own. */
  files?: Record<string, string>;
  /** The outputs that belong to the tool's theme, and not to the site. */
  ignored: RegExp;
}

const INSTALL = 'micromamba create -p DIR -c conda-forge hugo mdbook mkdocs-material; apt-get install jekyll';
const HUGO_LAYOUT = '{{ if .File }}<article><h1>{{ .Title }}</h1>{{ .Content }}</article>{{ end }}.';

const TOOLS: Record<string, Tool> = {
  hugo: {
    command: ['hugo', 'build', '--destination'],
    files: { 'layouts/all.html': HUGO_LAYOUT },
    ignored: /(^|\/)(index|sitemap)\.xml$/,
  },
  // Safe mode would load none of the plugins that the sites name. apt has each as ruby-jekyll-NAME.
  jekyll: { command: ['jekyll', 'build', '--destination'], ignored: /^assets\/css\/style\.css/ },
  mdbook: {
    command: ['mdbook', 'build', '--dest-dir'],
    ignored: /^(css|fonts)\/|^(404|print|toc)\.html$|-[\da-f]{8}(\.min)?\.\w+$/,
  },
  mkdocs: {
    command: ['mkdocs', 'build', '--site-dir'],
    ignored:
      /^(assets\/(images|javascripts|stylesheets)|css|img|js|search|webfonts)\/|^404\.html$|^sitemap\.xml/,
  },
};

const wanted = process.argv.slice(2);
for (const site of listSites()) {
  if (wanted.length > 0 && !wanted.some((part) => site.name.includes(part))) continue;
  writeFileSync(recordFile(site.name), `${JSON.stringify(record(site), null, 2)}\n`);
  console.log(site.name);
}

function record({ name, files }: ToolSite): { tool: string; outputs: SiteRecord } {
  const tool = TOOLS[name.split('-')[0] ?? ''];
  if (!tool) throw new Error(`${name} must begin with one of ${Object.keys(TOOLS).join(', ')}`);
  const [program, ...args] = tool.command;
  const work = mkdtempSync(join(tmpdir(), 'lazypress-record-'));
  const sources = join(work, 'site');
  const built = join(work, 'built');
  try {
    for (const [path, text] of Object.entries({ ...tool.files, ...files })) {
      mkdirSync(dirname(join(sources, path)), { recursive: true });
      writeFileSync(join(sources, path), text);
    }
    const version = /\d+\.\d+\.\d+/.exec(run(program, [program === 'hugo' ? 'version' : '--version'], work));
    run(program, [...args, built], sources);
    return { tool: `${program} ${version}`, outputs: recordOutputs(built, tool) };
  } finally {
    rmSync(work, { recursive: true });
  }
}

function run(program: string, args: string[], cwd: string): string {
  try {
    return execFileSync(program, args, {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, TZ: 'UTC' },
    });
  } catch (error) {
    const { code, message, stdout } = error as NodeJS.ErrnoException & { stdout?: string };
    throw new Error(
      code === 'ENOENT' ? `${program} is not on the PATH. To get it: ${INSTALL}` : message + stdout,
    );
  }
}

function recordOutputs(folder: string, { ignored }: Tool): SiteRecord {
  const all = readdirSync(folder, { recursive: true }) as string[];
  // Hugo writes a page for each taxonomy, even for one that no page uses.
  const isEmptyTaxonomy = (name: string): boolean =>
    /^(\w+\/)?(tags|categories)\/index\.html$/.test(name) &&
    !all.some((other) => other !== name && other.startsWith(`${dirname(name)}/`) && other.endsWith('.html'));
  const names = all
    .filter((name) => !isEmptyTaxonomy(name))
    .filter((name) => statSync(join(folder, name)).isFile() && !ignored.test(name))
    // lazypress serves no dot file, and acts on the host's two files without serving them.
    .filter((name) => !/(^|\/)\.|^_(headers|redirects)$/.test(name))
    .sort();
  const read = (name: string): string =>
    /\.html$/.test(name) ? readFileSync(join(folder, name), 'utf8') : '';
  return Object.fromEntries(names.map((name) => [name, recordContent(read(name), 'article', 'main')]));
}
