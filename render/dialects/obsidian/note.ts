/** What can be found in a note's text without rendering it. */

import { slug } from 'github-slugger';
import { replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { decodePath } from '../../text/urls.js';

/** A tag has at least one character that is no digit. */
export const TAG = /(?<![^\s>*_=~])#(?=[\p{N}/-]*[\p{L}_])[\p{L}\p{M}\p{N}_/-]+/u;

/** `[[name]]`, `](name`, `="name` after `src` or `href`, or `#tag`. Each kind of link has two marks before its name. */
const MENTION = /\[\[[^[\]\n]+\]\]|\]\([^()\s]+(?=[)\s])|(?<=src|href)="[^"\n]+|(?<![^\s>*_=~])#[^\s`]+/;

/** A comment that is never closed runs to the end of the note, as it does in Obsidian. */
export const withoutComments = (text: string): string =>
  replaceOutsideCode(text, /%%[\s\S]*?(?:%%|(?![\s\S]))/, (comment) =>
    comment.includes('\n\n') ? '\n\n' : '',
  );

/** The names that a note links to, and its inline tags. */
export function findMentions(text: string): { links: string[]; tags: string[] } {
  const links = new Set<string>();
  const tags = new Set<string>();
  replaceOutsideCode(withoutComments(text), MENTION, (match) => {
    if (match.startsWith('#')) tags.add(TAG.exec(match)?.[0].slice(1) ?? '');
    else
      links.add(
        match
          .slice(2)
          .replace(/(\\?\||#|\]\]$).*/, '')
          .trim(),
      );
    return '';
  });
  return {
    links: [...links].filter((link) => link && !link.includes('://')).map((link) => decodePath(link) ?? link),
    tags: [...tags].filter(Boolean),
  };
}

/** The block that ends in `^id`, or the section under a heading. Empty if there is none, so that no more is shown than was asked for. */
export function excerpt(text: string, fragment: string): string {
  if (fragment.startsWith('^')) {
    const blocks = text.split(/\n[ \t]*\n/);
    const at = blocks.findIndex((block) =>
      block.split('\n').some((line) => line.trimEnd().endsWith(fragment)),
    );
    const item = blocks[at]
      ?.split('\n')
      .find((line) => /^\s*([-*+]|\d+\.) /.test(line) && line.trimEnd().endsWith(fragment));
    const block = item?.trim() ?? blocks[blocks[at]?.trim() === fragment ? at - 1 : at];
    return block?.replace(fragment, '') ?? '';
  }
  let level = 0;
  const marked = replaceOutsideCode(text, /^#{1,6}[ \t].*/, (line) => {
    const depth = line.search(/[^#]/);
    const isStart = level === 0 && slug(line.slice(depth).trim()) === slug(fragment.trim());
    if (isStart) level = depth;
    return isStart || depth <= level ? `\0${line}` : line;
  });
  return marked.split('\0')[1] ?? '';
}
