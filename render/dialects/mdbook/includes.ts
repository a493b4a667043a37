import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateOffset, readIncluded, replaceAsync, selectPart } from '../../site/includes.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';

/** mdBook's `{{#include file:from:to}}` and its like. A backslash escapes one. */
const DIRECTIVE = /(\\?)\{\{\s*#(include|rustdoc_include|playground|playpen|title)\s+([^{}\n]+?)\s*\}\}/g;
const ANCHOR_LINE = /^.*\bANCHOR(_END)?:\s*([\w-]+).*\n?/gm;

export function expandIncludes(
  context: RenderContext,
  source: SourceText,
  chain: string[] = [],
): Promise<string> {
  let length = 0;
  return replaceAsync(source.text, DIRECTIVE, async (match) => {
    const [whole, escaped, name = '', words = ''] = match;
    if (escaped) return whole.slice(1);
    if (name === 'title') return '';
    const [file = '', from, to = from] = (words.split(/\s+/)[0] as string).split(':');
    const location = locateOffset(source, match.index);
    const included = await readIncluded(
      context,
      [posix.join(parentFolder(source.path), file)],
      chain,
      location,
    );
    if (!included) return '';

    const part = selectPart(included.text, ANCHOR_LINE, from, to);
    if (part === undefined)
      context.report(warning(`${included.path} has no anchor called ${from}`, location));
    const own = (name === 'include' && !from ? part : part?.replace(ANCHOR_LINE, '')) ?? '';
    const text = await expandIncludes(context, { ...included, text: own.replace(/\n$/, '') }, [
      ...chain,
      file,
    ]);
    length += text.length;
    enforceLimit(context.limits, 'pageBytes', length, location);
    return name.startsWith('play') ? `\`\`\`rust\n${text}\n\`\`\`\n` : text;
  });
}

/** In Rust, a line that begins with `# ` is compiled and not shown, and `##` is a literal `#`. */
export const hideRustLines = (code: string): string =>
  code.replace(/^[ \t]*#(?: .*)?\n/gm, '').replace(/^([ \t]*)##/gm, '$1#');
