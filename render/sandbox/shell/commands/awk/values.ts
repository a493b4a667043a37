import { CONVERSION, formatNumber, formatText, toConversion } from '../c-format.js';

/** Text from the input. It compares as a number if it looks like one, which a string constant never does. */
export interface InputText {
  text: string;
}

/** `undefined` is a variable that was never set, which is both 0 and the empty string. */
export type Scalar = number | string | InputText | undefined;
export type Table = Map<string, Scalar>;

const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*/i;

export function toNumber(value: Scalar): number {
  if (typeof value === 'number') return value;
  return Number(NUMBER.exec(toText(value))?.[0] ?? 0);
}

export function toText(value: Scalar, numberFormat = '%.6g'): string {
  if (typeof value !== 'number') return typeof value === 'object' ? value.text : (value ?? '');
  return Number.isInteger(value) ? BigInt(value).toString() : sprintf(numberFormat, [value]);
}

function isNumeric(value: Scalar): boolean {
  return typeof value === 'object' ? NUMBER.exec(value.text)?.[0] === value.text : typeof value !== 'string';
}

export const isTruthy = (value: Scalar): boolean =>
  isNumeric(value) ? toNumber(value) !== 0 : toText(value) !== '';

export function compare(a: Scalar, b: Scalar): number {
  const [left, right] = isNumeric(a) && isNumeric(b) ? [toNumber(a), toNumber(b)] : [toText(a), toText(b)];
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Arithmetic and comparison. */
export function calculate(operator: string, a: Scalar, b: Scalar): number {
  if (/[<>=]/.test(operator)) {
    const order = compare(a, b);
    return Number(operator === '!=' ? order !== 0 : operator.includes('<=>'[order + 1] as string));
  }
  const [x, y] = [toNumber(a), toNumber(b)];
  if (y === 0 && '/%'.includes(operator)) throw new Error('division by zero');
  return { '+': x + y, '-': x - y, '*': x * y, '/': x / y, '%': x % y }[operator] ?? x ** y;
}

export function sprintf(format: string, values: Scalar[]): string {
  let next = 0;
  const take = (): Scalar => {
    if (next >= values.length) throw new Error('not enough arguments for the format');
    return values[next++];
  };
  return format.replace(new RegExp(CONVERSION, 'gs'), (raw, ...captures) => {
    const conversion = toConversion(captures, () => toNumber(take()));
    if (conversion.letter === '%') return '%';
    if (!/^[scdiuoxXeEfFgG]$/.test(conversion.letter)) return raw;
    const value = take();
    if (conversion.letter === 's') return formatText(toText(value), conversion);
    if (conversion.letter !== 'c') return formatNumber(toNumber(value), conversion);
    return formatText(
      isNumeric(value) ? String.fromCodePoint(toNumber(value)) : ([...toText(value)][0] ?? ''),
      conversion,
    );
  });
}
