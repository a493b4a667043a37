import hljs from 'highlight.js';
import { forEachEmbedding } from '../render/text/embedded-grammars.js';
import type { GrammarIndex } from '../render/text/highlight.js';

/** Loading every grammar takes a while, so it is done once, here, to learn their aliases and what they embed. */
export function indexGrammars(): GrammarIndex {
  const grammars = hljs.listLanguages();
  const aliases = grammars.flatMap((grammar) =>
    (hljs.getLanguage(grammar)?.aliases ?? []).map((alias) => [alias.toLowerCase(), grammar]),
  );
  const names: GrammarIndex['names'] = Object.fromEntries([
    ...aliases,
    ...grammars.map((each) => [each, each]),
  ]);
  const embeds: GrammarIndex['embeds'] = {};
  for (const grammar of grammars) {
    const embedded = new Set<string>();
    forEachEmbedding(hljs.getLanguage(grammar), ({ subLanguage = [] }) => {
      for (const name of [subLanguage].flat()) if (names[name]) embedded.add(names[name]);
    });
    if (embedded.size > 0) embeds[grammar] = [...embedded];
  }
  return { names, embeds };
}
