import type { Filter } from '../scope.js';
import { asNumber, Float, toFloat, toInteger, toText, type Value } from '../values.js';

/** Text that is not exactly a decimal is read as far as its digits go. */
function toOperand(value: Value): { number: number; isFloat: boolean } {
  if (typeof value === 'string' && /^\s*-?\d+\.\d+\s*$/.test(value))
    return { number: Number(value), isFloat: true };
  const number = asNumber(value) ?? (typeof value === 'string' ? toInteger(value) : 0);
  return { number, isFloat: value instanceof Float || !Number.isInteger(number) };
}

/** Ruby works in decimals, so the last digits of a binary result are rounded away. */
const arithmetic =
  (operate: (a: number, b: number) => number): Filter =>
  (input, operand) => {
    const a = toOperand(input);
    const b = toOperand(operand);
    const result = operate(a.number, b.number);
    if (!Number.isFinite(result)) throw new Error(`${toText(input)} cannot be divided by 0`);
    return a.isFloat || b.isFloat ? toFloat(Number(result.toPrecision(15))) : Math.floor(result);
  };

const choose =
  (isBetter: (own: number, other: number) => boolean): Filter =>
  (input, bound) => {
    const { number, isFloat } = toOperand(
      isBetter(toOperand(input).number, toOperand(bound).number) ? input : bound,
    );
    return isFloat ? toFloat(number) : number;
  };

export const NUMBER_FILTERS: Record<string, Filter> = {
  plus: arithmetic((a, b) => a + b),
  minus: arithmetic((a, b) => a - b),
  times: arithmetic((a, b) => a * b),
  divided_by: arithmetic((a, b) => a / b),
  modulo: arithmetic((a, b) => a - b * Math.floor(a / b)),
  abs: arithmetic(Math.abs),
  at_least: choose((own, other) => own >= other),
  at_most: choose((own, other) => own <= other),
  ceil: (input) => Math.ceil(toOperand(input).number),
  floor: (input) => Math.floor(toOperand(input).number),
  to_integer: (input) => (typeof input === 'boolean' ? Number(input) : toInteger(input)),

  round(input, places) {
    const { number, isFloat } = toOperand(input);
    const scale = 10 ** toInteger(places);
    const rounded =
      (Math.sign(number) * Math.round(Number((Math.abs(number) * scale).toPrecision(15)))) / scale;
    return isFloat && scale > 1 ? toFloat(rounded) : rounded;
  },
};
