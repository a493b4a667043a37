import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateOffset, readIncluded, replaceAsync, sliceLines } from '../../site/includes.js';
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
  return replaceAsync(
    source.text,
    SNIPPET,
    async ({ 0: whole, 1: indent = '', 2: escaped, 4: single, 5: list = '', index }) => {
      if (escaped) return whole.replace(';', '');
      let result = '';
      for (const spec of (single ?? list)
        .split('\n')
        .map((line) => line.trim())
        .filter((line) => /^[^;]/.test(line))) {
        const [file = '', from, to] = spec.split(':');
        const location = locateOffset(source, index);
        const included = await readIncluded(
          context,
          folders.map((folder) => posix.join(folder, file)),
          chain,
          location,
        );
        if (!included) continue;
        const part =
          from && /\D/.test(from) ? section(included.text, from) : sliceLines(included.text, from, to);
        result += `${await expandSnippets(context, { ...included, text: part.replace(SECTION_MARK, '').trimEnd() }, folders, [...chain, file])}\n`;
        enforceLimit(context.limits, 'pageBytes', result.length, location);
      }
      return result.trimEnd().replace(/^(?=.)/gm, indent);
    },
  );
}

function section(text: string, name: string): string {
  const [start, end] = [...text.matchAll(SECTION_MARK)].filter((mark) => mark[2] === name);
  return start ? text.slice(start.index, end?.index) : '';
}
