/** subtext's first layer: `%` comments and `%so` includes. */
import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import type { SourceLocation } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import type { SourceText } from '../../text/source-text.js';
import { readText } from '../../text/source-text.js';

export interface SubtextLine {
  text: string;
  location: Required<SourceLocation>;
}

const SETS_SEARCH_PATH = /^#\s*(?:export\s+)?ST_SOPATH=["']?([^"'$;]*)/;

/** `includePath` is the site's `ST_SOPATH`. A document can set its own, with a plain assignment. */
export async function readLines(
  context: RenderContext,
  source: SourceText,
  includePath?: string,
): Promise<SubtextLine[]> {
  const lines: SubtextLine[] = [];
  let folders = includePath?.split(':').map((folder) => posix.join('.', folder));
  let size = 0;

  async function add({ path, text, line }: SourceText, chain: string[]): Promise<void> {
    const own = posix.dirname(path);
    for (const [index, raw] of text.replace(/\n$/, '').split('\n').entries()) {
      const location = { path, line: line + index };
      size += raw.length + 1;
      enforceLimit(context.limits, 'pageBytes', size - 1, location);
      const assigned = SETS_SEARCH_PATH.exec(raw)?.[1]?.trim().split(':');
      if (assigned) folders = assigned.map((folder) => within(own, folder));
      if (!raw.startsWith('%')) lines.push({ text: raw, location });
      if (!/^%so(\s|$)/.test(raw)) continue;

      const found = await locate(context, raw.slice('%so'.length).trim(), folders ?? [own], location);
      if (chain.includes(found))
        throw new Problem('invalid', `the includes form a loop: ${[...chain, found].join(' → ')}`, location);
      enforceLimit(context.limits, 'includeDepth', chain.length, location);
      await add({ path: found, text: (await readText(context, found)) ?? '', line: 1 }, [...chain, found]);
    }
  }

  await add(source, [source.path]);
  return lines;
}

/** A path that begins with a slash starts at the site's root, which scripts know as /site. */
const within = (folder: string, path: string): string =>
  path.startsWith('/') ? posix.join('.', path.replace(/^\/site(?=\/|$)/, '')) : posix.join(folder, path);

async function locate(
  context: RenderContext,
  name: string,
  folders: string[],
  location: SourceLocation,
): Promise<string> {
  const candidates = folders.map((folder) => within(folder, name).normalize('NFC'));
  const inside = candidates.filter((path) => !`${path}/`.startsWith('../'));
  for (const path of inside) if ((await context.tree.kind(path)) === 'file') return path;
  throw new Problem(
    'invalid',
    `the include "${name}" is ${inside.length > 0 ? 'not in' : 'outside'} the site`,
    location,
  );
}
