/**
 * Expressions as Ruby's lax parser reads them. It picks out the pieces that it knows and ignores the rest, and real
 * sites depend on that.
 */
import type { Scope } from './scope.js';
import {
  compare,
  Drop,
  type Hash,
  isEmpty,
  isEqual,
  isNil,
  isTruthy,
  readKey,
  readName,
  toFloat,
  toInteger,
  toText,
  type Value,
} from './values.js';

export type Expression = (scope: Scope) => Value;
export type Condition = (scope: Scope) => boolean;

const QUOTED = `"[^"]*"|'[^']*'`;
/** A string, or a run of anything else up to a space, a comma or a bar. */
export const PIECE = `(?:${QUOTED}|(?:[^\\s,|'"]|${QUOTED})+)`;
const FIRST_PIECE = new RegExp(`(${PIECE})(.*)`, 's');
const FILTER = new RegExp(`(?:[^|'"]|${QUOTED})+`, 'g');
const ARGUMENT = new RegExp(`[:,]\\s*(?:(\\w[\\w-]*)\\s*:\\s*)?(${PIECE})`, 'g');
const COMPARISON = new RegExp(`(${PIECE})\\s*([=!<>a-z_]+)?\\s*(${PIECE})?`);
const JOINER = new RegExp(`${QUOTED}|(?<=^|[\\s'"])(and|or)(?=[\\s'"]|$)`, 'g');
const LOOSE_SPACING = new RegExp(
  `${QUOTED}|(\\[\\s+|\\s+\\]|\\(\\s*[\\w.-]+\\s*\\.\\.\\s*[\\w.-]+\\s*\\))|([=!<>]=|<>|[<>])`,
  'g',
);

const LITERALS = new Map<string, Value>([
  ...['', 'nil', 'null'].map((name): [string, Value] => [name, null]),
  ['true', true],
  ['false', false],
  ['blank', ''],
  ['empty', ''],
]);

/** Jekyll tries a strict parser first, for which `a==b` and `a[ b ]` are as good as `a == b` and `a[b]`. */
export const normalizeSpacing = (markup: string): string =>
  markup.replace(LOOSE_SPACING, (whole, tight, operator) =>
    tight ? whole.replace(/\s/g, '') : operator ? ` ${operator} ` : whole,
  );

/** A literal, a range or a variable. */
export function parseValue(piece = ''): Expression {
  const literal = parseLiteral(piece);
  if (literal !== undefined) return () => literal;
  const [, from, to] = /^\((\S+)\.\.(\S+)\)$/.exec(piece) ?? [];
  if (from) return range(parseValue(from), parseValue(to));
  const [first, ...steps] = piece.match(/\[(?:[^[\]]|\[[^\]]*\])+\]|[\w-]+\??/g) ?? [];
  if (first === undefined) return () => null;
  const inner = (step: string): Expression | undefined =>
    step[0] === '[' ? parseValue(step.slice(1, -1)) : undefined;
  const name = inner(first);
  return steps.reduce<Expression>(
    (object, step) => {
      const key = inner(step);
      return key ? (scope) => readKey(object(scope), key(scope)) : (scope) => readName(object(scope), step);
    },
    (scope) => scope.lookUp(name ? toText(name(scope)) : first),
  );
}

function parseLiteral(piece: string): Value {
  if (/^(".*"|'.*')$/s.test(piece)) return piece.slice(1, -1);
  if (/^-?\d+$/.test(piece)) return Number(piece);
  return /^-?\d[\d.]+$/.test(piece) ? toFloat(Number.parseFloat(piece)) : LITERALS.get(piece);
}

const range =
  (from: Expression, to: Expression): Expression =>
  (scope) => {
    const first = toInteger(from(scope));
    const length = toInteger(to(scope)) - first + 1;
    scope.checkLength(length);
    return Array.from({ length }, (_, index) => first + index);
  };

/** A value and its filters. Named arguments reach a filter as one hash, after the others. */
export function parseFiltered(markup: string): Expression {
  const [, piece, rest = ''] = FIRST_PIECE.exec(normalizeSpacing(markup)) ?? [];
  const filters = rest.includes('|') ? (rest.slice(rest.indexOf('|')).match(FILTER) ?? []) : [];
  return filters.reduce((input: Expression, text): Expression => {
    const name = /\w+/.exec(text)?.[0];
    if (!name) return input;
    const all = Array.from(text.matchAll(ARGUMENT), ([, key, value]) => ({ key, value: parseValue(value) }));
    const named = all.filter(({ key }) => key);
    const args = all.flatMap(({ key, value }) => (key ? [] : value));
    if (named.length > 0)
      args.push((scope) => new Map(named.map(({ key, value }) => [key, value(scope)])) as Hash);
    return (scope) => {
      const filter = scope.host.filters.get(name);
      if (filter) return scope.bounded(filter.call(scope, input(scope), ...args.map((arg) => arg(scope))));
      scope.warn(`the filter ${name} is not known, and does nothing`);
      return input(scope);
    };
  }, parseValue(piece));
}

/** `and` and `or` have no precedence, and group from the right. */
export function parseCondition(markup: string): Condition {
  const joiner = [...markup.matchAll(JOINER)].find((match) => match[1]);
  const [, left, operator, right] = COMPARISON.exec(normalizeSpacing(markup.slice(0, joiner?.index))) ?? [];
  if (!left) throw new Error('the condition is missing');
  const first = parseComparison(left, operator, right);
  if (!joiner) return first;
  const rest = parseCondition(markup.slice(joiner.index + joiner[0].length));
  return joiner[1] === 'and'
    ? (scope) => first(scope) && rest(scope)
    : (scope) => first(scope) || rest(scope);
}

const ORDERS = new Map<string, (order: number) => boolean>([
  ['<', (order) => order < 0],
  ['>', (order) => order > 0],
  ['<=', (order) => order <= 0],
  ['>=', (order) => order >= 0],
]);

export function parseComparison(left: string, operator?: string, right?: string): Condition {
  const a = parseValue(left);
  const b = parseValue(right);
  if (!operator) return (scope) => isTruthy(a(scope));
  if (operator === 'contains') return (scope) => contains(a(scope), b(scope));
  if (operator === '!=' || operator === '<>') {
    const equals = parseComparison(left, '==', right);
    return (scope) => !equals(scope);
  }
  if (operator === '==') {
    // `blank` asks for a method that only Rails gives to values.
    if (left === 'blank' || right === 'blank') return () => false;
    if (left === 'empty' || right === 'empty') return (scope) => isEmpty((left === 'empty' ? b : a)(scope));
    return (scope) => isEqual(a(scope), b(scope));
  }
  const holds = ORDERS.get(operator);
  return (scope) => {
    if (!holds) throw new Error(`the operator ${operator} is not known`);
    return holds(compare(a(scope), b(scope)) ?? Number.NaN);
  };
}

function contains(whole: Value, part: Value): boolean {
  if (isNil(part) || part === false) return false;
  if (Array.isArray(whole)) return whole.some((each) => isEqual(each, part));
  if (whole instanceof Drop) return whole.keys().includes(toText(part));
  return whole instanceof Map
    ? whole.has(toText(part))
    : typeof whole === 'string' && whole.includes(toText(part));
}
