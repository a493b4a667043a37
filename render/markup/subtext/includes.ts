/** subtext's first layer: `%` comments and `%so` includes. */
import { posix } from 'node:path';
import { enforce, type Place, Problem, type Site } from '../../engine/dialect.js';
import type { Source } from '../markup.js';
import { readText } from '../text.js';

export interface Line {
  text: string;
  place: Required<Place>;
}

const SETS_SEARCH_PATH = /^#\s*(?:export\s+)?ST_SOPATH=["']?([^"'$;]*)/;

/** `includePath` is the site's `ST_SOPATH`. A document can set its own, with a plain assignment. */
export async function readLines(site: Site, source: Source, includePath?: string): Promise<Line[]> {
  const lines: Line[] = [];
  let folders = includePath?.split(':').map((folder) => posix.join('.', folder));
  let size = 0;

  async function add({ path, text, line }: Source, chain: string[]): Promise<void> {
    const own = posix.dirname(path);
    for (const [index, typed] of text.replace(/\n$/, '').split('\n').entries()) {
      const place = { path, line: line + index };
      size += typed.length + 1;
      enforce(site.limits, 'pageBytes', size - 1, place);
      const assigned = SETS_SEARCH_PATH.exec(typed)?.[1]?.trim().split(':');
      if (assigned) folders = assigned.map((folder) => within(own, folder));
      if (!typed.startsWith('%')) lines.push({ text: typed, place });
      if (!/^%so(\s|$)/.test(typed)) continue;

      const found = await locate(site, typed.slice('%so'.length).trim(), folders ?? [own], place);
      if (chain.includes(found))
        throw new Problem('invalid', `the includes form a loop: ${[...chain, found].join(' → ')}`, place);
      enforce(site.limits, 'includeDepth', chain.length, place);
      await add({ path: found, text: (await readText(site, found)) ?? '', line: 1 }, [...chain, found]);
    }
  }

  await add(source, [source.path]);
  return lines;
}

/** A path that begins with a slash starts at the site's root, which scripts know as /site. */
const within = (folder: string, path: string): string =>
  path.startsWith('/') ? posix.join('.', path.replace(/^\/site(?=\/|$)/, '')) : posix.join(folder, path);

async function locate(site: Site, name: string, folders: string[], place: Place): Promise<string> {
  const candidates = folders.map((folder) => within(folder, name).normalize('NFC'));
  const inside = candidates.filter((path) => !`${path}/`.startsWith('../'));
  for (const path of inside) if ((await site.tree.kind(path)) === 'file') return path;
  throw new Problem(
    'invalid',
    `the include "${name}" is ${inside.length > 0 ? 'not in' : 'outside'} the site`,
    place,
  );
}
