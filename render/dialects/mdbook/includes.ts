import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateOffset, readIncluded, replaceAsync, selectPart } from '../../site/includes.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';

/** mdBook's `{{#include file:from:to}}` and its like. A backslash escapes any `{{#…}}`. */
const DIRECTIVE =
  /\\\{\{#.*\}\}|\{\{\s*#(include|rustdoc_include|playground|playpen|title)\s+([^{}]+?)\s*\}\}/g;
const ANCHOR_LINE = /^.*\bANCHOR(_END)?:\s*([\w-]+).*\n?/gm;

export function expandIncludes(
  context: RenderContext,
  source: SourceText,
  chain: string[] = [],
): Promise<string> {
  let length = 0;
  return replaceAsync(source.text, DIRECTIVE, async (match) => {
    const [whole, name, words = ''] = match;
    if (!name) return whole.slice(1);
    const location = locateOffset(source, match.index);
    if (name === 'title') {
      context.report(
        warning("{{#title}} is not used: a chapter's title is the one in the summary", location),
      );
      return '';
    }
    const [file = '', from, to = from] = (words.split(/\s+/)[0] as string).split(':');
    const included = await readIncluded(
      context,
      [posix.join(parentFolder(source.path), file)],
      chain,
      location,
    );
    if (!included) return '';

    const isAnchor = /\D/.test(from ?? '');
    const part =
      isAnchor && name === 'rustdoc_include'
        ? selectEveryPart(included.text, from ?? '')
        : selectPart(included.text, ANCHOR_LINE, from, to);
    if (part === undefined)
      context.report(warning(`${included.path} has no anchor called ${from}`, location));
    const own = (name === 'include' && !isAnchor ? part : part?.replace(ANCHOR_LINE, '')) ?? '';
    const text = await expandIncludes(context, { ...included, text: own.replace(/\n$/, '') }, [
      ...chain,
      file,
    ]);
    length += text.length;
    enforceLimit(context.limits, 'pageBytes', length, location);
    return name.startsWith('play') ? `\`\`\`rust\n${text}\n\`\`\`\n` : text;
  });
}

/** `rustdoc_include` shows each part that has the anchor's name, where `include` stops after the first. */
function selectEveryPart(text: string, anchor: string): string | undefined {
  const marks = [...text.matchAll(ANCHOR_LINE)].filter(([, , name]) => name === anchor);
  const parts = marks.flatMap(({ 1: isEnd, index }, at) =>
    isEnd ? [] : text.slice(index, marks[at + 1]?.index),
  );
  return parts.length > 0 ? parts.join('') : undefined;
}
