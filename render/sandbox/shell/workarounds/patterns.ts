/** Rewrites common idioms that just-bash 3.6 silently gets wrong. */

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

/** Applies the rewrites. Line numbers do not change. */
export const applyWorkarounds = (script: string): string =>
  script
    .replace(
      PATTERNS,
      (_, clause, patterns, test, pattern) => (clause ?? test) + rewritePattern(patterns ?? pattern),
    )
    .replace(LOOP, rewriteFolderLoop);

/**
 * just-bash 3.6 doesn't negate `[!…]` or honour `\*` in these patterns, so rewrite them to `[^…]` and `'*'`.
 */
const rewritePattern = (pattern: string): string =>
  pattern.replace(IN_PATTERN, (token) => (token === '[!' ? '[^' : token.replace(/^\\([*?[])$/, "'$1'")));

/** just-bash 3.6 ignores a glob's trailing slash, so a loop over folders must skip the files itself. */
function rewriteFolderLoop(loop: string, name: string, list: string): string {
  const words = list.trim().split(/\s+/);
  const isOverFolders = list.includes('*') && words.every((word) => word.endsWith('/'));
  return isOverFolders ? `${loop} [ -d "$${name}" ] || continue; ${name}=\${${name}%/}/;` : loop;
}
