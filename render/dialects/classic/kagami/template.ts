import type { RenderContext } from '../../../contract/rule.js';
import { readText } from '../../../text/source-text.js';

export const HEAD = '.kagami/head.htm';
export const TAIL = '.kagami/tail.htm';

export const MACRO = /\{(\w+)\}/g;

export async function readTemplate(context: RenderContext, name: string): Promise<string> {
  const path = await context.tree.find(name);
  return (path && (await readText(context, path))) ?? '';
}

/** Replaces every macro in one pass: what a macro gives is never expanded again. */
export async function expandMacros(text: string, lookUp: (name: string) => Promise<string>): Promise<string> {
  const values = new Map<string, string>();
  for (const [, name = ''] of text.matchAll(MACRO))
    if (!values.has(name)) values.set(name, await lookUp(name));
  return text.replace(MACRO, (_, name: string) => values.get(name) as string);
}
