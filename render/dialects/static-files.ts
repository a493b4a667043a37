import type { Route, Site } from '../engine/dialect.js';

/** A route to the source file of this name, if there is one. */
export async function staticFile(site: Site, name: string): Promise<Route | undefined> {
  return (await site.tree.kind(name)) === 'file' ? { kind: 'file', source: name } : undefined;
}
