import { enforceLimit } from '../../common/limits.js';
import type { RenderContext } from '../contract/rule.js';
import { decodeText } from './encoding.js';

/** Text from a source file, such as a page's body or its front matter. */
export interface SourceText {
  path: string;
  text: string;
  /** The line of the file on which `text` begins. */
  line: number;
}

/** A file's text with its place, for diagnostics. A missing file is empty. */
export const readSource = async (context: RenderContext, path: string): Promise<SourceText> => ({
  path,
  text: (await readText(context, path)) ?? '',
  line: 1,
});

/** A file's text, or undefined if there is no such file. */
export async function readText(context: RenderContext, path: string): Promise<string | undefined> {
  enforceLimit(context.limits, 'pageBytes', (await context.tree.size(path)) ?? 0, { path });
  const bytes = await context.tree.read(path);
  return bytes && decodeText(bytes, path, context.report);
}
