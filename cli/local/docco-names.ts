import { parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Problem } from '../../common/problem.js';
import { pageName } from '../../render/dialects/literate/addresses.js';
import { isReadme } from '../../render/dialects/literate/selection.js';
import { rewriteLinks } from '../../render/text/html.js';
import { decodePath, encodePath } from '../../render/text/urls.js';
import type { ArchiveEntry } from '../../storage/archive/write.js';

/** Renames `a.js.html` to `a.html`, in links too. Files that differ only in their extension keep it. */
export async function* withDoccoNames(
  outputs: AsyncIterable<ArchiveEntry>,
  sources: string[],
): AsyncGenerator<ArchiveEntry> {
  const short = (source: string): string => `${parse(source).name}.html`;
  const unique = sources.filter(
    (source) => sources.filter((other) => short(other) === short(source)).length === 1,
  );
  const renamed = new Map(unique.map((source) => [pageName(source), short(source)]));
  const rename = (href: string): string =>
    href.replace(/^[^?#]+/, (path) => {
      const name = renamed.get(decodePath(path) ?? path);
      return name ? encodePath(name) : path;
    });

  const missing = new Set(sources.filter((source) => !isReadme(source)).map(pageName));
  for await (const { name, content } of outputs) {
    missing.delete(name);
    if (name === 'index.html' && unique.some((source) => short(source) === name)) continue;
    if (!content || !name.endsWith('.html')) {
      yield { name, content };
      continue;
    }
    const html = String(Buffer.isBuffer(content) ? content : await buffer(content.chunks));
    yield { name: renamed.get(name) ?? name, content: Buffer.from(await rewriteLinks(html, rename)) };
  }
  const [path] = sources.filter((source) => missing.has(pageName(source)));
  if (path)
    throw new Problem('invalid', 'it is not source code in a language that lazypress knows', { path });
}
