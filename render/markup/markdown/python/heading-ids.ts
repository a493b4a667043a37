/** The ids that Python-Markdown's `toc` gives headings. */

import { escapeRegExp } from '../../../text/escape.js';

export interface SlugOptions {
  /** `toc`'s own two functions, or PyMdown's. The options below `separator` are PyMdown's. */
  kind: 'ascii' | 'unicode' | 'pymdownx';
  separator: string;
  case?: string;
  form?: string;
  isEncoded?: boolean;
}

/** A repeated id gets `_1`, and so does an empty one. */
export function pythonHeadingIds(taken: string[], options: SlugOptions): (text: string) => string {
  const used = new Set(taken);
  return (text) => {
    let id = options.kind === 'pymdownx' ? pymdownSlug(text, options) : tocSlug(text, options);
    while (id === '' || used.has(id))
      id = id.replace(/(?:_(\d+))?$/, (_, count = 0) => `_${Number(count) + 1}`);
    used.add(id);
    return id;
  };
}

function tocSlug(text: string, { kind, separator }: SlugOptions): string {
  const words =
    kind === 'ascii'
      ? text.normalize('NFKD').replace(/[^\w\s-]/g, '')
      : text.replace(/[^\p{L}\p{N}_\s-]/gu, '');
  return words
    .trim()
    .toLowerCase()
    .replace(new RegExp(`(?:${escapeRegExp(separator)}|\\s)+`, 'g'), () => separator);
}

function pymdownSlug(text: string, options: SlugOptions): string {
  let words = text.normalize(/^NFK?[CD]$/.test(options.form ?? '') ? options.form : 'NFC').trim();
  if (options.case === 'lower') words = words.toLowerCase();
  if (options.case === 'fold') words = words.toUpperCase().toLowerCase();
  if (options.case === 'lower-ascii') words = words.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const slug = words.replace(/[^\p{L}\p{N}_ -]/gu, '').replaceAll(' ', () => options.separator);
  return options.isEncoded ? encodeURIComponent(slug) : slug;
}
