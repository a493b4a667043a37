/** The ways in which languages write text that may hold a comment marker. `languages.yaml` names those of each language. */

export interface Literal {
  /** Matches the opening. Without `close`, it matches the whole literal. */
  open: RegExp;
  /** The text that closes it, or a function of the opening that gives that text. */
  close?: string | ((opening: string) => string);
  /** The character that escapes the next one. */
  escape?: string;
  /** What opens code within it, which the matching bracket closes. */
  interpolation?: string;
  /** Its body begins on the next line, and ends before the line that this pattern, made from the opening line, matches. */
  endLine?(opening: string, line: string): RegExp;
}

const BRACKETS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const closingBracket = (opening: string): string => BRACKETS[opening.slice(-1)] ?? opening.slice(-1);
const lastWord = (opening: string): string => /(\w+)\W*$/.exec(opening)?.[1] ?? '';
const hereDocument = (open: RegExp): Literal => ({
  open,
  endLine: (opening) => new RegExp(`^[ \\t]*${lastWord(opening)}\\b[;,)]*[ \\t]*$`, 'gm'),
});

export const LITERALS: Record<string, Literal> = {
  // These end with their line, so a stray quote costs nothing.
  'double-line': { open: /"(?:[^"\\\n]|\\[\s\S]){0,2000}"/ },
  'single-line': { open: /'(?:[^'\\\n]|\\[\s\S]){0,2000}'/ },
  char: { open: /'(?:[^'\\\n]{1,2}|\\[^\n][^'\n]{0,8})'/ },
  regexp: {
    open: /\/(?<=(?:^|[=(,:;!&|?{[~>]|\b(?:return|if|unless|when|and|or|not|split|grep))[ \t]{0,80}\/)(?![/*])(?:\[(?:[^\]\\\n]|\\.){0,200}\]|[^/[\\\n]|\\.){1,500}\//,
  },
  substitution: {
    open: /(?<![\w$@%>-])(?:(?:s|tr|y)\/(?:[^/\\\n]|\\.){0,500}|m|qr)\/(?:[^/\\\n]|\\.){0,500}\//,
  },
  url: { open: /\burl\([^"'()\n]{0,2000}\)/ },
  sigil: { open: /\$['"`#]|(?<![\w)\]])\?['"`#](?=[\s,)\]])/ },

  double: { open: /"/, close: '"', escape: '\\' },
  single: { open: /'/, close: "'", escape: '\\' },
  'raw-single': { open: /'/, close: "'" },
  'raw-backtick': { open: /`/, close: '`' },
  'ruby-double': { open: /"/, close: '"', escape: '\\', interpolation: '#{' },
  'shell-double': { open: /"/, close: '"', escape: '\\', interpolation: '$(' },
  'powershell-double': { open: /"/, close: '"', escape: '`', interpolation: '$(' },
  'ansi-c': { open: /\$'/, close: "'", escape: '\\' },
  'triple-double': { open: /"""/, close: '"""', escape: '\\' },
  'raw-triple': { open: /"{3,}/, close: (opening) => opening },
  'triple-single': { open: /'''/, close: "'''", escape: '\\' },
  docstring: { open: /(?:\b[rRuU])?(?:"""|''')/, close: (opening) => opening.slice(-3), escape: '\\' },
  template: { open: /`/, close: '`', escape: '\\', interpolation: '${' },
  heregex: { open: /\/\/\//, close: '///', escape: '\\' },
  hashes: {
    open: /\bb?r#*"|#+"(?:"")?/,
    close: (opening) => [...opening.replace(/^b?r/, '')].reverse().join(''),
  },
  'cpp-raw': { open: /R"[^\s()\\"]{0,16}\(/, close: (opening) => `)${opening.slice(2, -1)}"` },
  verbatim: { open: /@\$?"(?:[^"]|""){0,20000}"/ },
  'long-bracket': {
    open: /(?:--)?\[=*\[/,
    close: (opening) => opening.replace('--', '').replaceAll('[', ']'),
  },
  'nix-indented': { open: /''(?:[^']|'(?!')|''['$\\]){0,20000}''/ },
  percent: { open: /(?<![\w)\]])%[qQwWiIrx]?[([{]|%[qQwWr][<|!/]/, close: closingBracket, escape: '\\' },
  q: { open: /(?<![\w$@%>{-])(?:q[qwr]?|m|s)[ ]?[([{|!]|\bq[qw]?\//, close: closingBracket, escape: '\\' },
  data: { open: /^__(?:END|DATA)__\n(?:(?!^=[a-z])[\s\S]){0,20000}/ },
  html: { open: /\?>|(?<![\s\S])(?=<(?!\?))</, close: '<?' },
  script: { open: /<(?:script|style)\b/, close: (opening) => `</${opening.slice(1)}` },
  cdata: { open: /<!\[CDATA\[/, close: ']]>' },
  'yaml-double': { open: /"(?<=(?:^|[:-] |[[{,])[ ]{0,80}")/, close: '"', escape: '\\' },
  'yaml-single': { open: /'(?<=(?:^|[:-] |[[{,])[ ]{0,80}')(?:[^']|''){0,2000}'/ },

  'shell-heredoc': hereDocument(/(?<!<)<<[-~]?[ \t]*\\?(?:[A-Za-z_]\w*|"\w+"|'\w+')/),
  heredoc: hereDocument(/<<<?[-~]?(?:[A-Za-z_]\w*| ?"\w+"| ?'\w+')/),
  'here-string': { open: /@["']$/, endLine: (opening) => new RegExp(`^${opening[1]}@`, 'gm') },
  // A block scalar ends at the first line that is indented no further than its key.
  'block-scalar': {
    open: /(?<=[:-] +(?:[&!]\S+ +)?)[|>][+\d-]{0,2}(?=[ \t]*$|[ \t]+#)/,
    endLine: (_, line) =>
      new RegExp(`^ {0,${/^[ -]*(?=.*:\s)|^ */.exec(line)?.[0].length}}\\S|(?![\\s\\S])`, 'gm'),
  },
};
