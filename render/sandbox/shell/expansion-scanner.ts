/** Just enough of the shell's grammar to find where an expansion ends, in one pass. */

/** `doubled` is the notation of vienna and subtext, where `$$` expands and `$` and backticks are text. */
export type Notation = 'shell' | 'doubled';

type Nesting = '(' | '{' | '"' | '`' | 'case';

const PARAMETER = /[A-Za-z_]\w*|[\d@*#?$!-]/y;
const IN_COMMAND =
  /\\[\s\S]|'[^']*'|(?<=[\s;(])#.*|<<<|<<-? *\\?['"]?[A-Za-z_]\w*['"]?|\$+\{?|[\w-]+|[\s\S]/y;
const IN_STRING = /\\[\s\S]|\$+[({]?|[\s\S]/y;
const BEFORE_COMMAND = /([;(&|{\n]|\b(do|then|else))[ \t]*$/;

/**
 * Reads the expansion that starts at `start`: just after its dollar sign, or at its backtick. Undefined if
 * there is none. Its `code` is in the shell's own notation, and its `end` is -1 if it is never closed.
 */
export function scanExpansion(
  text: string,
  start: number,
  notation: Notation,
): { code: string; end: number } | undefined {
  const opener = text[start];
  const isBacktick = opener === '`' && text[start - 1] !== '$';
  if (opener !== '(' && opener !== '{' && !isBacktick) {
    const name = matchAt(PARAMETER, text, start);
    return name ? { code: `$${name}`, end: start + name.length } : undefined;
  }

  const open: Nesting[] = [opener];
  let code = isBacktick ? '`' : `$${opener}`;
  let at = start + 1;
  let terminator: string | undefined;
  while (open.length > 0) {
    const inCommand = open.at(-1) === '(' || open.at(-1) === 'case';
    let token = matchAt(inCommand ? IN_COMMAND : IN_STRING, text, at);
    if (!token || (inCommand && token === "'")) return { code, end: -1 };
    if (token === '\n' && terminator) {
      token = text.slice(at, endOfHereDocument(text, at, terminator));
      terminator = undefined;
    } else if (token.startsWith('<<')) {
      terminator = /\w+/.exec(token)?.[0];
    } else if (token !== 'case' || BEFORE_COMMAND.test(text.slice(Math.max(start, at - 80), at))) {
      follow(open, token, notation);
    }
    code += notation === 'shell' ? token : undouble(token);
    at += token.length;
  }
  return { code, end: at };
}

/** Updates the stack of open brackets and quotes for one token. */
function follow(open: Nesting[], token: string, notation: Notation): void {
  const nesting = open.at(-1) as Nesting;
  const inCommand = nesting === '(' || nesting === 'case';
  const closer = { '(': ')', '{': '}', '"': '"', '`': '`', case: 'esac' }[nesting];
  const expands = token.startsWith(notation === 'shell' ? '$' : '$$');
  if (token === closer) open.pop();
  else if (nesting === '`') return;
  else if (token === '"' || (token === '`' && notation === 'shell')) open.push(token);
  else if (inCommand && (token === '(' || token === 'case')) open.push(token);
  else if (expands && /[({]$/.test(token)) open.push(token.at(-1) as Nesting);
}

function endOfHereDocument(text: string, from: number, terminator: string): number {
  const pattern = new RegExp(`\\n\\t*${terminator}(?=\\n)`, 'g');
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

function undouble(token: string): string {
  if (token.startsWith("'")) return token.replaceAll('$$', '$');
  if (token.startsWith('\\')) return token;
  return token.replace(/\$+|`/g, (run) =>
    run.length === 1 ? `\\${run}` : `${'\\$'.repeat(run.length - 2)}$`,
  );
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
