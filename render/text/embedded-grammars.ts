/** Visits each mode of a highlight.js grammar that hands text to another grammar. */
export function forEachEmbedding(
  mode: unknown,
  visit: (mode: { subLanguage?: string | string[] }) => void,
  seen = new Set<unknown>(),
): void {
  if (typeof mode !== 'object' || mode === null || seen.has(mode)) return;
  seen.add(mode);
  if ('subLanguage' in mode && mode.subLanguage) visit(mode as { subLanguage: string | string[] });
  for (const child of Object.values(mode)) forEachEmbedding(child, visit, seen);
}
