import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateOffset, readIncluded, replaceAsync, selectPart } from '../../site/includes.js';
import type { SourceText } from '../../text/source-text.js';

/** `--8<-- "file"`, or several files between two such lines. A leading `;` escapes one. */
const SNIPPET =
  /^([ \t]*)(;?)-+8<-+(?:[ \t]+(["'])(.+)\3[ \t]*$|[ \t]*\n((?:.*\n){1,100}?)[ \t]*-+8<-+[ \t]*$)/gm;
const SECTION_MARK = /^.*-+8<-+[ \t]+\[ *(start|end) *: *([\w-]+) *\].*\n?/gm;

export function expandSnippets(
  context: RenderContext,
  source: SourceText,
  folders: string[],
  chain: string[] = [],
): Promise<string> {
  return replaceAsync(source.text, SNIPPET, async (match) => {
    const [whole, indent = '', escaped, , single, list = ''] = match;
    if (escaped) return whole.replace(';', '');
    const location = locateOffset(source, match.index);
    const lines = (single ?? list).split('\n').map((line) => line.trim());
    let result = '';
    for (const spec of lines.filter((line) => /^[^;]/.test(line))) {
      const [file = '', from, to] = spec.split(':');
      const candidates = folders.map((folder) => posix.join(folder, file));
      const included = await readIncluded(context, candidates, chain, location);
      if (!included) continue;
      const part = selectPart(included.text, SECTION_MARK, from, to) ?? '';
      const text = part.replace(SECTION_MARK, '').trimEnd();
      result += `${await expandSnippets(context, { ...included, text }, folders, [...chain, file])}\n`;
      enforceLimit(context.limits, 'pageBytes', result.length, location);
    }
    return result.trimEnd().replace(/^(?=.)/gm, indent);
  });
}
