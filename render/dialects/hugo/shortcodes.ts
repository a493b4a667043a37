/** Expands the shortcodes in a page's text. Those that are built into Hugo work, and any other shows its inner text. */

import { replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';
import type { Call, ShortcodePage } from './shortcode-calls.js';
import { callShortcode } from './shortcode-calls.js';

/** Hugo's `{{< name … >}}` and `{{% name … %}}`. The groups are the delimiter, a comment's mark, a closing slash, the name and the arguments. */
const SHORTCODE =
  /\{\{([<%])(\/\*)?\s*(\/?)\s*(\w[\w./-]*)((?:"(?:[^"\\]|\\.)*"|`[^`]*`|[^"`{}]){0,2000}?)(?:\*\/)?[>%]\}\}/g;
/** Zola's `{{ name(…) }}`, `{% name(…) %}` and `{% end %}`. */
const ZOLA_SHORTCODE = /\{[{%]-?\s*(?:\w+\([^{}]{0,2000}\)|end)\s*-?[%}]\}/;
const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:"((?:[^"\\]|\\.)*)"|`([^`]*)`|([^\s,/][^\s,]*))/g;

export interface Expansion {
  text: string;
  /** The HTML that shortcodes made, and the text that was given to those which take HTML. */
  html: string;
}

interface Opened {
  call: Call;
  /** Where its tag begins and ends in the text so far. */
  start: number;
  end: number;
}

export async function expandShortcodes(page: ShortcodePage, source: SourceText): Promise<Expansion> {
  const typed = page.isZola ? fromZola(source.text) : source.text;
  const locate = lineCounter(typed, source.line);
  const opened: Opened[] = [];
  let text = '';
  let html = '';
  let done = 0;
  for (const match of typed.matchAll(SHORTCODE)) {
    const [whole, delimiter, isComment, isClosing, name = '', words = ''] = match;
    text += typed.slice(done, match.index);
    done = match.index + whole.length;
    if (isComment) {
      text += whole.replace('/*', '').replace(/\*\/(?=...$)/, '');
      continue;
    }
    // A tag is expanded as if it stood alone, and once more with its inner text if it turns out to be closed.
    const at = isClosing ? opened.findLastIndex(({ call }) => call.name === name) : -1;
    const [opening] = at === -1 ? [] : opened.splice(at);
    if (isClosing && !opening) continue;
    const location = { path: source.path, line: locate(match.index) };
    const call: Call = opening
      ? { ...opening.call, inner: text.slice(opening.end) }
      : { name, args: parseArguments(words), location };
    const made = await callShortcode(page, call);
    const start = opening?.start ?? text.length;
    text = text.slice(0, start) + made;
    if (delimiter === '<' || call.inner === undefined) html += `${made}\n`;
    if (!opening) opened.push({ call, start, end: text.length });
  }
  return { text: text + typed.slice(done), html };
}

const parseArguments = (words: string): Call['args'] =>
  new Map(
    Array.from(words.matchAll(ARGUMENT), ([, key, ...value], at) => [
      key ?? at,
      value.join('').replaceAll('\\"', '"'),
    ]),
  );

/** Rewrites Zola's shortcodes as Hugo's. */
function fromZola(text: string): string {
  const open: string[] = [];
  return replaceOutsideCode(text, ZOLA_SHORTCODE, (whole) => {
    const [, name = '', words] = /(\w+)(?:\((.*)\))?/s.exec(whole) ?? [];
    if (words === undefined) return `{{% /${open.pop()} %}}`;
    if (whole.startsWith('{%')) open.push(name);
    return `{{% ${name} ${words} %}}`;
  }).replace(/(\{[{%])\/\*(\s*(?:\w+\([^{}]*\)|end)\s*)\*\/([%}]\})/g, '$1$2$3');
}
