/** Common idioms that the interpreter misreads in silence, respelled so that it reads them as a shell does. */

const QUOTED = `'[^']{0,500}'|"[^"]{0,500}"`;
const WORD = String.raw`(?:${QUOTED}|\\.|[^\s'"\\()|;]){1,500}`;
const GAP = String.raw`(?:\s|#.*\n){0,200}`;

/** The patterns of a clause of `case`, and the one of a comparison in `[[ ]]`. */
const PATTERNS = new RegExp(
  String.raw`((?:\bcase[ \t][^\n]{1,200}?\sin\s|;;&?|;&)${GAP}\(?)((?:[ \t]*${WORD}[ \t]*\|)*[ \t]*${WORD}[ \t]*\))` +
    String.raw`|((?:\[\[|&&|\|\|)(?: !)? ${WORD} [!=]?= )(${WORD}(?= (?:\]\]|&&|\|\|)))`,
  'g',
);
const IN_PATTERN = new RegExp(String.raw`${QUOTED}|\\.|\[!`, 'g');

const LOOP = /\bfor[ \t]+(\w+)[ \t]+in[ \t]+([^;\n]{1,1000})[;\n]\s{0,200}do(?!\S)/g;

/** Every line stays where it was. */
export const mended = (script: string): string =>
  script
    .replace(
      PATTERNS,
      (_, clause, patterns, test, pattern) => (clause ?? test) + mendPattern(patterns ?? pattern),
    )
    .replace(LOOP, mendLoop);

/** There, it takes `[!…]` for a list that has `!` in it, and `\*` for a wildcard. */
const mendPattern = (pattern: string): string =>
  pattern.replace(IN_PATTERN, (token) => (token === '[!' ? '[^' : token.replace(/^\\([*?[])$/, "'$1'")));

/** It ignores the slash that ends a pattern, and so would give files to a loop over folders. */
function mendLoop(loop: string, name: string, list: string): string {
  const words = list.trim().split(/\s+/);
  const isOverFolders = list.includes('*') && words.every((word) => word.endsWith('/'));
  return isOverFolders ? `${loop} [ -d "$${name}" ] || continue; ${name}=\${${name}%/}/;` : loop;
}
