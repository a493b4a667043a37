import { BUILT_INS } from './built-ins.js';
import type { Expression, Target } from './syntax.js';
import type { Tokens } from './tokens.js';
import { decodeString, isName } from './tokens.js';

/** Binary operators from the loosest to the tightest. The empty one is concatenation. */
const LEVELS = [
  ['||'],
  ['&&'],
  ['in'],
  ['~', '!~'],
  ['<', '<=', '>', '>=', '==', '!='],
  ['|'],
  [''],
  ['+', '-'],
  ['*', '/', '%'],
];
const CONCATENATION = LEVELS.findIndex(([operator]) => operator === '');
const ONE: Expression = { kind: 'constant', value: 1 };

const isTarget = (node: Expression): node is Target =>
  node.kind === 'variable' || node.kind === 'element' || node.kind === 'field';
const startsValue = (token: string): boolean => isName(token) || /^(["\d.$(]|!$|\w+\($)/.test(token);

/** With `inPrint`, a bare `>` or `|` is a redirection, and ends the expression. */
export function parseExpression(tokens: Tokens, inPrint = false): Expression {
  const test = parseBinary(tokens, 0, inPrint);
  if (!tokens.accept('?')) return test;
  const yes = parseExpression(tokens, inPrint);
  tokens.expect(':');
  return { kind: 'conditional', test, yes, no: parseExpression(tokens, inPrint) };
}

export function parseList(tokens: Tokens, inPrint = false): Expression[] {
  const items = [parseExpression(tokens, inPrint)];
  while (tokens.accept(',')) items.push(parseExpression(tokens, inPrint));
  return items;
}

function parseEnclosed(tokens: Tokens, closer: string): Expression[] {
  const items = tokens.peek() === closer ? [] : parseList(tokens);
  tokens.skip('\n');
  tokens.expect(closer);
  return items;
}

export function parseConcatenation(tokens: Tokens): Expression {
  return parseBinary(tokens, CONCATENATION, true);
}

function parseBinary(tokens: Tokens, level: number, inPrint: boolean): Expression {
  const operators = LEVELS[level]?.filter((operator) => !inPrint || (operator !== '>' && operator !== '|'));
  if (!operators) return parseUnary(tokens, inPrint);
  let left = parseBinary(tokens, level + 1, inPrint);
  for (;;) {
    const operator =
      level === CONCATENATION ? (startsValue(tokens.peek()) ? '' : undefined) : tokens.accept(...operators);
    if (operator === undefined) return left;
    if (operator === 'in') {
      left = { kind: 'in', keys: left.kind === 'group' ? left.items : [left], name: tokens.name() };
    } else if (operator === '|') {
      tokens.expect('getline');
      left = { kind: 'getline', command: left, target: parseGetlineTarget(tokens) };
    } else {
      left = { kind: 'binary', operator, left, right: parseBinary(tokens, level + 1, inPrint) };
    }
  }
}

function parseUnary(tokens: Tokens, inPrint: boolean): Expression {
  const sign = tokens.accept('!', '-', '+');
  if (sign) return { kind: 'unary', operator: sign, operand: parseUnary(tokens, inPrint) };
  let node = parsePrimary(tokens);
  if (isTarget(node)) {
    const assignment = tokens.accept('=', '+=', '-=', '*=', '/=', '%=', '^=');
    if (assignment)
      return {
        kind: 'assign',
        operator: assignment.slice(0, -1),
        target: node,
        value: parseExpression(tokens, inPrint),
      };
    const step = tokens.accept('++', '--');
    if (step) node = { kind: 'assign', operator: step.slice(1), target: node, value: ONE, givesOld: true };
  }
  return tokens.accept('^')
    ? { kind: 'binary', operator: '^', left: node, right: parseUnary(tokens, inPrint) }
    : node;
}

function parseTarget(tokens: Tokens): Target {
  const node = parsePrimary(tokens);
  return isTarget(node) ? node : tokens.fail();
}

const parseGetlineTarget = (tokens: Tokens): Target | undefined =>
  isName(tokens.peek()) || tokens.peek() === '$' ? parseTarget(tokens) : undefined;

function parsePrimary(tokens: Tokens): Expression {
  const token = tokens.peek();
  if (tokens.accept('(')) return { kind: 'group', items: parseEnclosed(tokens, ')') };
  if (tokens.accept('$')) return { kind: 'field', index: parsePrimary(tokens) };
  if (tokens.accept('++', '--'))
    return { kind: 'assign', operator: token.slice(1), target: parseTarget(tokens), value: ONE };
  if (tokens.accept('getline')) {
    const target = parseGetlineTarget(tokens);
    return { kind: 'getline', target, file: tokens.accept('<') ? parsePrimary(tokens) : undefined };
  }
  if (/^\.?\d/.test(token)) return { kind: 'constant', value: Number(tokens.next()) };
  if (/^".*"$/s.test(token)) return { kind: 'constant', value: decodeString(tokens.next().slice(1, -1)) };
  if (/^\/.*\/$/.test(token)) return { kind: 'regexp', source: tokens.next().slice(1, -1) };
  if (/\w\($/.test(token))
    return { kind: 'call', name: tokens.next().slice(0, -1), args: parseEnclosed(tokens, ')') };

  const name = tokens.name();
  // A space may stand between a built-in function and its arguments, and `length` needs none.
  if (Object.hasOwn(BUILT_INS, name))
    return { kind: 'call', name, args: tokens.accept('(') ? parseEnclosed(tokens, ')') : [] };
  return tokens.accept('[')
    ? { kind: 'element', name, keys: parseEnclosed(tokens, ']') }
    : { kind: 'variable', name };
}
