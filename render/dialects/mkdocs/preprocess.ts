/** The plugins and extensions that take text out of a page before it is parsed. */

import { warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { locateOffset } from '../../site/includes.js';
import type { SourceText } from '../../text/source-text.js';
import type { CriticMode } from './extensions.js';

/** Jinja's comment, unless it is a heading's `{#id}`; a raw block; or the start or the end of a condition or a macro. */
const JINJA_PART =
  /\{#(?![\w:.-]+[^{}#\n]*\}).*?#\}|\{%[-+]?\s*raw\s*-?%\}(.*?)\{%[-+]?\s*endraw\s*-?%\}|\{%[-+]?\s*((?:end)?(?:if|macro))\b.*?%\}/gs;
/** CriticMarkup's insertion, deletion, replacement, mark or comment. */
const CRITIC_MARK = /\{(\+\+|--|~~|==|>>)(.*?)(?:\1|<<)\}/gs;

/** Jinja is not run, so its comments and whatever a condition guards stay back. */
export function withoutConditions(source: SourceText, report: Reporter): string {
  let text = '';
  let done = 0;
  let depth = 0;
  for (const { 0: whole, 1: raw = '', 2: keyword, index } of source.text.matchAll(JINJA_PART)) {
    if (depth === 0) text += source.text.slice(done, index) + raw;
    if (depth === 0 && keyword === 'if')
      report(
        warning(
          'macros are not run, so what this condition guards is not shown',
          locateOffset(source, index),
        ),
      );
    if (keyword) depth = Math.max(0, depth + (keyword.startsWith('end') ? -1 : 1));
    done = index + whole.length;
  }
  return depth === 0 ? text + source.text.slice(done) : text;
}

export function applyCriticMarks(text: string, mode: CriticMode): string {
  return text.replace(CRITIC_MARK, (_, mark: string, inner: string) => {
    if (mark === '>>') return mode === 'view' ? `<small>${inner}</small>` : '';
    if (mark === '==') return mode === 'view' ? `<mark>${inner}</mark>` : inner;
    const [removed = '', added = ''] =
      mark === '~~' ? inner.split('~>') : mark === '--' ? [inner] : ['', inner];
    if (mode === 'view') return (removed && `<del>${removed}</del>`) + (added && `<ins>${added}</ins>`);
    return mode === 'accept' ? added : removed;
  });
}
