/** Syntax highlighting. A grammar loads when it is first needed, with those that it embeds. */

import { createRequire } from 'node:module';
import type { HLJSApi, LanguageFn } from 'highlight.js';
import { forEachEmbedding } from './embedded-grammars.js';

/** Made at build time by scripts/grammars.ts. */
export interface GrammarIndex {
  /** From each name and alias to its grammar. */
  names: Record<string, string>;
  embeds: Record<string, string[]>;
}

const require = createRequire(import.meta.url);
const hljs = require('highlight.js/lib/core') as HLJSApi;
const index = require('./grammars.json') as GrammarIndex;

const loaded = new Set<string>();

/** The grammar that goes by this name or alias. */
export function findGrammar(name: string): string | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(index.names, key) ? index.names[key] : undefined;
}

/** Code as HTML with nested `<span class="hljs-…">` elements, and no other tags. */
export function highlight(code: string, grammar: string): string {
  load(grammar);
  return hljs.highlight(code, { language: grammar, ignoreIllegals: true }).value;
}

function load(grammar: string): void {
  if (loaded.has(grammar)) return;
  loaded.add(grammar);
  const define = require(`highlight.js/lib/languages/${grammar}`) as LanguageFn;
  hljs.registerLanguage(grammar, (api) => {
    const language = define(api);
    // highlight.js auto-detects among the loaded grammars if this list is empty, which is not reproducible.
    forEachEmbedding(language, (mode) => {
      const names = [mode.subLanguage].flat().flatMap((name) => findGrammar(name ?? '') ?? []);
      mode.subLanguage = names.length > 1 ? names : names[0];
    });
    return language;
  });
  for (const embedded of index.embeds[grammar] ?? []) load(embedded);
}
