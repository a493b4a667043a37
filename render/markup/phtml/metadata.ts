import { defineRule } from '../../contract/rule.js';
import { lineCounter } from '../../text/lines.js';
import { readText } from '../../text/source-text.js';

const COMMENT = /^[ \t]*<!--(.*?)(-->|(?!.))/gms;
const FIELD = /^[ \t]*([\w-]+)[ \t]*:(.*)$/gm;

export interface Metadata {
  /** By key, in lower case. The first of a repeated key counts. */
  fields: Record<string, string>;
  lines: Record<string, number>;
  /** The text without those comments, so that nothing in them is ever expanded. Its lines are where they were. */
  rest: string;
}

/** Reads the comments that hold `key: value` lines. */
export function splitMetadata(text: string): Metadata {
  const found = new Map<string, { value: string; line: number }>();
  const lineAt = lineCounter(text);
  const rest = text.replace(COMMENT, (comment, inside: string, closing: string, at: number) => {
    const fields = closing ? [...inside.matchAll(FIELD)] : [];
    for (const { 1: name = '', 2: value = '', index } of fields) {
      const line = lineAt(at + comment.indexOf('<!--') + '<!--'.length + index);
      if (!found.has(name.toLowerCase())) found.set(name.toLowerCase(), { value: value.trim(), line });
    }
    return fields.length > 0 ? comment.replace(/[^\n]+/g, '') : comment;
  });
  return {
    fields: Object.fromEntries(Array.from(found, ([key, { value }]) => [key, value])),
    lines: Object.fromEntries(Array.from(found, ([key, { line }]) => [key, line])),
    rest,
  };
}

/** A page's metadata. It is a rule so that its users do not depend on the page's body. */
export const pageMetadata = defineRule('phtml/metadata', async (context, path: string) => {
  const text = await readText(context, path);
  return text === undefined ? undefined : splitMetadata(text).fields;
});
