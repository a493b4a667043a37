import { parseConcatenation, parseExpression, parseList } from './parse-expression.js';
import type { Expression, Jump, Program, Statement } from './syntax.js';
import { Tokens } from './tokens.js';

const PRINT_RECORD: Statement = { kind: 'print', args: [] };

export function parseAwk(text: string): Program {
  const tokens = new Tokens(text);
  const program: Program = { begin: [], rules: [], end: [], functions: new Map() };
  for (tokens.skip('\n', ';'); tokens.peek(); tokens.skip('\n', ';')) {
    if (tokens.accept('BEGIN')) program.begin.push(parseStatement(tokens));
    else if (tokens.accept('END')) program.end.push(parseStatement(tokens));
    else if (tokens.accept('function', 'func')) {
      const name = tokens.next().replace('(', '');
      const parameters: string[] = [];
      for (tokens.skip('('); !tokens.accept(')'); tokens.skip(',')) parameters.push(tokens.name());
      program.functions.set(name, { parameters, body: parseBody(tokens) });
    } else {
      const pattern = tokens.peek() === '{' ? undefined : parseExpression(tokens);
      const until = tokens.accept(',') ? parseExpression(tokens) : undefined;
      program.rules.push({
        pattern,
        until,
        action: tokens.peek() === '{' ? parseStatement(tokens) : PRINT_RECORD,
      });
    }
  }
  return program;
}

const isAtEnd = (tokens: Tokens): boolean => /^[;\n})]?$/.test(tokens.peek());

function parseBody(tokens: Tokens): Statement {
  tokens.skip('\n');
  return tokens.accept(';') ? { kind: 'block', body: [] } : parseStatement(tokens);
}

function parseTest(tokens: Tokens): Expression {
  tokens.expect('(');
  const test = parseExpression(tokens);
  tokens.expect(')');
  return test;
}

function parseStatement(tokens: Tokens): Statement {
  if (tokens.accept('{')) {
    const body: Statement[] = [];
    for (tokens.skip('\n', ';'); !tokens.accept('}'); tokens.skip('\n', ';'))
      body.push(parseStatement(tokens));
    return { kind: 'block', body };
  }
  if (tokens.accept('if')) {
    const [test, yes] = [parseTest(tokens), parseBody(tokens)];
    tokens.skip('\n', ';');
    return { kind: 'if', test, yes, no: tokens.accept('else') ? parseBody(tokens) : undefined };
  }
  if (tokens.accept('while')) return { kind: 'loop', test: parseTest(tokens), body: parseBody(tokens) };
  if (tokens.accept('do')) {
    const body = parseBody(tokens);
    tokens.skip('\n', ';');
    tokens.expect('while');
    return { kind: 'loop', body, test: parseTest(tokens), testsLast: true };
  }
  return tokens.accept('for') ? parseFor(tokens) : parseSimpleStatement(tokens);
}

function parseFor(tokens: Tokens): Statement {
  tokens.expect('(');
  if (tokens.peek(1) === 'in' && tokens.peek(3) === ')') {
    const [variable, , name] = [tokens.name(), tokens.next(), tokens.name(), tokens.next()];
    return { kind: 'for-in', variable, name, body: parseBody(tokens) };
  }
  const part = <Part>(parse: (tokens: Tokens) => Part, closer: string): Part | undefined => {
    tokens.skip('\n');
    const parsed = tokens.peek() === closer ? undefined : parse(tokens);
    tokens.expect(closer);
    return parsed;
  };
  return {
    kind: 'loop',
    init: part(parseSimpleStatement, ';'),
    test: part(parseExpression, ';'),
    step: part(parseSimpleStatement, ')'),
    body: parseBody(tokens),
  };
}

function parseSimpleStatement(tokens: Tokens): Statement {
  const jump = tokens.accept('break', 'continue', 'next', 'nextfile', 'return', 'exit') as Jump | undefined;
  if (jump) return { kind: jump, value: isAtEnd(tokens) ? undefined : parseExpression(tokens) };
  if (tokens.accept('delete')) {
    const node = parseExpression(tokens);
    if (node.kind !== 'variable' && node.kind !== 'element') tokens.fail();
    return { ...node, kind: 'delete' };
  }
  const kind = tokens.accept('print', 'printf') as 'print' | 'printf' | undefined;
  if (!kind) return { kind: 'expression', expression: parseExpression(tokens) };

  const list = isAtEnd(tokens) || /^(>|>>|\|)$/.test(tokens.peek()) ? [] : parseList(tokens, true);
  const args = list.length === 1 && list[0]?.kind === 'group' ? list[0].items : list;
  const operator = tokens.accept('>', '>>', '|');
  return { kind, args, redirect: operator ? { operator, to: parseConcatenation(tokens) } : undefined };
}
