/** Turns the examples in a comment into fenced code, however its language sets them off. */
import { htmlToText } from '../../text/html.js';

const FENCE = '~~~~';
const PROMPT = /^\s*(>>>|iex(\(\d+\))?>|julia>|ghci>|irb\S*>)( |$)/;
const LIST_ITEM = /^\s*([-*+]|\d+[.)])\s/;
const INDENTED = /^( {2}|\t)/;
const LEADS_TO_EXAMPLE = /(\b(examples?|usage):|::)\s*$|^\s*\.\. code(-block)?::/i;
/** Javadoc, XML documentation, Doxygen and Scaladoc. */
const ENCLOSED: [open: RegExp, close: RegExp][] = [
  [
    /^\s*(<blockquote>)?<pre\b[^<>]*>\s*(\{@code\b|<code>)?/i,
    /(\}|<\/code>)?\s*<\/pre>(<\/blockquote>)?\s*$/i,
  ],
  [/^\s*<code\b[^<>]*>\s*$/, /<\/code>\s*$/],
  [/^\s*[@\\](code(\{.*\})?|verbatim)\s*$/, /[@\\]end(code|verbatim)\s*$/],
  [/^\s*\{\{\{\s*$/, /\}\}\}\s*$/],
];

export function fenceExamples(lines: string[], traits: string[]): string[] {
  const result: string[] = [];
  let isInFence = false;
  /** In a list or under a tag, indentation means "more of the same". */
  let canIndent = false;
  for (let at = 0; at < lines.length; ) {
    const line = lines[at] as string;
    if (/^\s*(```|~~~)/.test(line)) isInFence = !isInFence;
    const example = isInFence ? undefined : findExample(lines, at, canIndent, traits);
    if (example) result.push('', FENCE, ...removeIndent(example.code), FENCE, '');
    else result.push(line);
    if (!example && (/^\S/.test(line) || LIST_ITEM.test(line)))
      canIndent = !LIST_ITEM.test(line) && !/^(@|\[\^)/.test(line);
    at += example?.length ?? 1;
  }
  return result;
}

function findExample(
  lines: string[],
  at: number,
  canIndent: boolean,
  traits: string[],
): { code: string[]; length: number } | undefined {
  const line = lines[at] as string;
  const previous = lines[at - 1] ?? '';
  const takeWhile = (test: (each: string) => boolean): string[] => {
    let end = at + 1;
    while (end < lines.length && test(lines[end] as string)) end++;
    return lines.slice(at, end);
  };
  const asIs = (code: string[]): { code: string[]; length: number } => ({ code, length: code.length });

  if (PROMPT.test(line)) return asIs(takeWhile((each) => each.trim() !== ''));
  if (traits.includes('haddock') && line.startsWith('>'))
    return asIs(takeWhile((each) => each.startsWith('>')).map((each) => each.slice(1)));

  const [open, close] =
    traits.includes('haddock') && line.trim() === '@'
      ? [/^\s*@/, /^\s*@\s*$/]
      : (ENCLOSED.find(([each]) => each.test(line)) ?? []);
  if (open && close) {
    const first = line.replace(open, '');
    const rest = close.test(first)
      ? []
      : lines.slice(at + 1, at + 1 + takeWhile((each) => !close.test(each)).length);
    const code = [first, ...rest]
      .join('\n')
      .replace(new RegExp(close.source, 'im'), '')
      .replace(/^\s*\n|\s+$/g, '');
    return {
      code: (/\{@code/.test(line) ? code : decodeEntities(code)).split('\n'),
      length: rest.length + 1,
    };
  }

  const isSetOff = previous.trim() === '' || line.startsWith('\t') || LEADS_TO_EXAMPLE.test(previous);
  if (
    !canIndent ||
    !isSetOff ||
    !INDENTED.test(line) ||
    !line.trim() ||
    LIST_ITEM.test(line) ||
    /^\s*(@\w|```|~~~)/.test(line)
  )
    return undefined;
  const block = takeWhile((each) => INDENTED.test(each) || each.trim() === '');
  return asIs(block.slice(0, block.findLastIndex((each) => each.trim()) + 1));
}

export const decodeEntities = (text: string): string =>
  text.replace(/&#?\w+;/g, (entity) => htmlToText(entity) || entity);

/** Removes the indentation that all the lines share. */
export function removeIndent(lines: string[]): string[] {
  const shared = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Number.POSITIVE_INFINITY,
  );
  return lines.map((line) => (line.trim() ? line.slice(shared) : ''));
}
