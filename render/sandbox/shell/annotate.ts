/**
 * just-bash reports neither an error's line nor which functions a script defined. So a sourced script is
 * annotated: each top-level statement redirects its errors to a device file for its line, and each function
 * definition opens a device file that records its text.
 */
import { parse, type ScriptNode, type StatementNode } from 'just-bash';

export interface Annotator {
  /** The device for errors on this line. */
  at(line: number): string;
  /** The device that is opened when this definition runs. */
  defining(name: string, text: string): string;
  syntaxError(line: number, message: string): void;
}

const MAX_RETRIES = 50;

export function annotate(raw: string, annotator: Annotator): string {
  const { text, script } = parsablePart(raw, annotator);
  const insertions: [offset: number, text: string][] = [];
  let cursor = 0;
  let line = 1;
  let counted = 0;
  let device = '';
  const close = (): string => (device ? `\n} 2>>${device}\n` : '');
  const open = (at: number): string => {
    const closing = close();
    device = annotator.at(at);
    return `${closing}{ `;
  };

  const visit = (statement: StatementNode, isTopLevel: boolean): void => {
    const source = statement.sourceText ?? '';
    const start = findStatement(text, source, cursor);
    if (start === -1) return;
    const lineStart = text.lastIndexOf('\n', start - 1) + 1;
    if (isTopLevel && (start === 0 || text.slice(lineStart, start).trim() === '')) {
      for (; counted < start; counted++) if (text[counted] === '\n') line++;
      insertions.push([start, open(line)]);
    }
    const commands = statement.pipelines.flatMap((pipeline) => pipeline.commands);
    const [first] = commands;
    cursor = start;
    if (first?.type === 'FunctionDef' && commands.length === 1) {
      insertions.push([start, `: >${annotator.defining(first.name, source)}; `]);
    } else {
      for (const inner of commands.flatMap(statementsIn)) visit(inner, false);
    }
    cursor = start + source.length;
  };

  for (const statement of script.statements) visit(statement, true);
  let result = '';
  let done = 0;
  for (const [offset, insertion] of insertions) {
    result += text.slice(done, offset) + insertion;
    done = offset;
  }
  result += text.slice(done) + close();
  // A here-document can mislead the search for a statement. Then the script runs as it is.
  return 'script' in tryParse(result) ? result : text;
}

/** As under sh, the lines before a syntax error still run. */
function parsablePart(
  text: string,
  annotator: Annotator,
): { text: string; script: Pick<ScriptNode, 'statements'> } {
  const whole = tryParse(text);
  if ('script' in whole) return { text, script: whole.script };
  const lines = text.trimEnd().split('\n');
  const failed = Math.min(whole.line, lines.length);
  for (let count = failed - 1; count >= Math.max(0, failed - MAX_RETRIES); count--) {
    const head = lines.slice(0, count).join('\n');
    const parsed = tryParse(head);
    if (!('script' in parsed)) continue;
    annotator.syntaxError(whole.line > lines.length ? count + 1 : failed, whole.message);
    return { text: head, script: parsed.script };
  }
  annotator.syntaxError(failed, whole.message);
  return { text: '', script: { statements: [] } };
}

export function tryParse(text: string): { script: ScriptNode } | { line: number; message: string } {
  try {
    const script = parse(text);
    const deferred = script.statements.find((statement) => statement.deferredError)?.deferredError;
    return deferred ? { line: Number.MAX_SAFE_INTEGER, message: deferred.message } : { script };
  } catch (error) {
    const { message, line = 1 } = error as Error & { line?: number };
    return { line, message: message.replace(/^(Parse error at \d+:\d+|line \d+): /, '') };
  }
}

/** The first place from `from` on where this text stands as a statement, and not in a comment or a word. */
function findStatement(text: string, source: string, from: number): number {
  for (let at = source ? text.indexOf(source, from) : -1; at !== -1; at = text.indexOf(source, at + 1)) {
    const before = text.slice(Math.max(from, text.lastIndexOf('\n', at - 1) + 1), at);
    if (/(^|[\s;&(){])$/.test(before) && !/(^|\s)#/.test(before)) return at;
  }
  return -1;
}

/** The statements directly inside a compound command, in the order of the text. */
function statementsIn(node: object): StatementNode[] {
  return Object.entries(node).flatMap(([key, value]) => {
    if (!['clauses', 'condition', 'body', 'elseBody', 'items'].includes(key) || !Array.isArray(value))
      return [];
    return value.flatMap((child) => (child.type === 'Statement' ? child : statementsIn(child)));
  });
}
