import type { Route } from '../../contract/dialect.js';
import type { RenderContext } from '../../contract/rule.js';

/** A route to the source file of this name, if there is one. */
export async function staticFile(context: RenderContext, name: string): Promise<Route | undefined> {
  return (await context.tree.kind(name)) === 'file' ? { kind: 'file', source: name } : undefined;
}
