/**
 * Enforces the layout in CONTRIBUTING.md: the order of the layers, and no cycle between a folder's entries.
 * Biome finds cycles of files, but not one of folders, such as `a/x.ts` -> `b/y.ts` with `b/z.ts` -> `a/x.ts`.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

interface Import {
  file: string;
  line: number;
  /** The imported file's path from the repository's root. */
  target: string;
}

/** For each file or folder, the siblings that it imports, with the imports that do so. */
type Graph = Map<string, Map<string, Import[]>>;

/** A layer imports only from itself and from those below it. */
const LAYERS = [
  'bench/',
  'scripts/',
  'console/',
  'cli/',
  'api/',
  'hosting/',
  'render/engine/',
  'render/dialects/',
  'render/theme/',
  'render/generators/',
  'render/site/',
  'render/templates/',
  'render/markup/',
  'render/sandbox/',
  'render/text/',
  'render/contract/',
  'storage/',
  'common/',
];

/** Imports that the order of the layers would allow, and that are refused all the same. */
const RESTRICTIONS: { reason: string; refuses(each: Import): boolean }[] = [
  {
    reason: 'console/ knows only the HTTP API, through api/json-types.ts',
    refuses: ({ file, target }) =>
      file.startsWith('console/') && !target.startsWith('console/') && target !== 'api/json-types.js',
  },
  {
    reason: 'within render/, only engine/ imports storage/',
    refuses: ({ file, target }) =>
      file.startsWith('render/') && !file.startsWith('render/engine/') && target.startsWith('storage/'),
  },
  {
    reason: 'engine/ knows the dialects only through their registry',
    refuses: ({ file, target }) =>
      file.startsWith('render/engine/') &&
      target.startsWith('render/dialects/') &&
      target !== 'render/dialects/registry.js',
  },
];

/** Matches `from './a.js'`, `import '../b.js'` and `import('./c.js')`, so type imports count too. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*['"`](\.\.?\/[^'"`]*)/g;
/** Matches a line that is part of a comment, where an import is only an example. */
const COMMENT_LINE = /^[ \t]*(\/\/|\/?\*).*/gm;
const SHOWN_IMPORTS = 3;

function main(): void {
  const { include: folders }: { include: string[] } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
  const files = folders.flatMap(listSources);
  const imports = files.flatMap(readImports);
  const faults = [
    ...files.filter((file) => !findLayer(file)).map((file) => `${file} is in none of the layers`),
    ...imports.flatMap(checkImport),
    ...checkCycles(linkSiblings(imports)),
  ];
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}

function listSources(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name) && !name.includes('node_modules'))
    .map((name) => posix.join(folder, name))
    .sort();
}

function readImports(file: string): Import[] {
  const text = readFileSync(file, 'utf8').replace(COMMENT_LINE, '');
  return Array.from(text.matchAll(RELATIVE_IMPORT), ({ 1: specifier = '', index }) => ({
    file,
    line: text.slice(0, index).split('\n').length,
    target: posix.join(posix.dirname(file), specifier),
  }));
}

const findLayer = (path: string): string | undefined => LAYERS.find((layer) => path.startsWith(layer));

const describeImport = ({ file, line, target }: Import): string => `${file}:${line} imports ${target}`;

function checkImport(each: Import): string[] {
  const reasons = RESTRICTIONS.filter(({ refuses }) => refuses(each)).map(({ reason }) => reason);
  const from = findLayer(each.file);
  const to = findLayer(each.target);
  if (from && to && LAYERS.indexOf(to) < LAYERS.indexOf(from)) reasons.push(`${to} is above ${from}`);
  return reasons.map((reason) => `${describeImport(each)}: ${reason}`);
}

function checkCycles(graph: Graph): string[] {
  const faults: string[] = [];
  const reported = new Set<string>();
  for (const entry of graph.keys()) {
    const cycle = reported.has(entry) ? undefined : findShortestCycle(graph, entry);
    if (!cycle) continue;
    for (const member of cycle) reported.add(member);
    faults.push(describeCycle(graph, cycle));
  }
  return faults;
}

/** Each import links the two entries at which the paths of its two files part. */
function linkSiblings(imports: Import[]): Graph {
  const graph: Graph = new Map();
  for (const each of imports) {
    const importer = splitPath(each.file);
    const imported = splitPath(each.target);
    const depth = importer.findIndex((name, at) => name !== imported[at]) + 1;
    if (depth === 0) continue;
    const from = importer.slice(0, depth).join('');
    const to = imported.slice(0, depth).join('');
    const links = graph.get(from) ?? new Map<string, Import[]>();
    links.set(to, [...(links.get(to) ?? []), each]);
    graph.set(from, links);
  }
  return graph;
}

/** Both `a/b.tsx` and `a/b.js` become `['a/', 'b']`. The slash tells a folder from a file of the same name. */
function splitPath(path: string): string[] {
  return path.replace(/\.(js|tsx?)$/, '').split(/(?<=\/)/);
}

/** The entries along the shortest cycle through `start`, which is both the first and the last of them. */
function findShortestCycle(graph: Graph, start: string): string[] | undefined {
  const routes = new Map([[start, [start]]]);
  // Iterating over a Map also visits what is added on the way, so this searches breadth first.
  for (const [entry, route] of routes) {
    for (const next of graph.get(entry)?.keys() ?? []) {
      if (next === start) return [...route, start];
      if (!routes.has(next)) routes.set(next, [...route, next]);
    }
  }
  return undefined;
}

function describeCycle(graph: Graph, cycle: string[]): string {
  const lines = [`Import cycle: ${cycle.join(' -> ')}`];
  for (const [at, from] of cycle.slice(0, -1).entries()) {
    const imports = graph.get(from)?.get(cycle[at + 1] as string) ?? [];
    lines.push(...imports.slice(0, SHOWN_IMPORTS).map(describeImport));
    if (imports.length > SHOWN_IMPORTS) lines.push(`and ${imports.length - SHOWN_IMPORTS} more from ${from}`);
  }
  return lines.join('\n  ');
}

main();
