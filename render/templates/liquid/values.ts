/** Ruby's values, as a template sees them. A hash is a `Map`, so no name can reach a prototype. */
import { strftime } from '../../text/data/strftime.js';

export type Value = undefined | null | boolean | number | string | Float | Time | Drop | Value[] | Hash;
export type Hash = Map<string, Value>;

/** A float with no fraction, which prints as `2.0`. Any other float is a plain number. */
export class Float {
  constructor(readonly value: number) {}
}

export const toFloat = (value: number): Value => (Number.isInteger(value) ? new Float(value) : value);

export class Time {
  readonly #ms: number;

  /** `isDay` is for a date with no time of day. */
  constructor(
    ms: number,
    readonly zone: string,
    readonly isDay = false,
  ) {
    this.#ms = ms;
  }

  get ms(): number {
    return this.#ms;
  }

  format(pattern: string, zone = this.zone): string {
    return strftime(pattern, this.ms, zone);
  }

  toString(): string {
    return this.format(this.isDay ? '%F' : '%F %T %z');
  }
}

/** An object whose fields are worked out when they are read. */
export abstract class Drop {
  abstract get(key: string): Value;
  abstract keys(): string[];

  /** What a loop over it goes through. */
  loopItems(): Value[] {
    return this.keys();
  }
}

export const isNil = (value: Value): value is null | undefined => value === undefined || value === null;
export const isTruthy = (value: Value): boolean => !isNil(value) && value !== false;
export const hashOf = (fields: Record<string, Value>): Hash => new Map(Object.entries(fields));
export const asHash = (value: Value): Hash => (value instanceof Map ? value : new Map());

export const isEmpty = (value: Value): boolean =>
  value === '' || (Array.isArray(value) ? value.length === 0 : value instanceof Map && value.size === 0);

/** `object[key]` */
export function readKey(object: Value, key: Value): Value {
  if (Array.isArray(object)) return Number.isInteger(key) ? object.at(key as number) : undefined;
  return (object instanceof Map || object instanceof Drop) && !isNil(key)
    ? object.get(toText(key))
    : undefined;
}

/** `object.name`, which may also be `size`, `first` or `last`. */
export function readName(object: Value, name: string): Value {
  if (object instanceof Drop || (object instanceof Map && object.has(name))) return object.get(name);
  if (name === 'size') return sizeOf(object);
  if (name === 'first' && object instanceof Map) return object.entries().next().value;
  return Array.isArray(object) && (name === 'first' || name === 'last')
    ? object.at(name === 'first' ? 0 : -1)
    : undefined;
}

/** Ruby counts a string's characters, and an integer's bytes. */
export function sizeOf(value: Value): number | undefined {
  if (typeof value === 'string') return /[\ud800-\udbff]/.test(value) ? [...value].length : value.length;
  if (Array.isArray(value)) return value.length;
  if (value instanceof Map) return value.size;
  return Number.isInteger(value) ? 8 : undefined;
}

/** Ruby's `to_s`. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (isNil(value)) return '';
  if (value instanceof Float) return `${value.value}.0`;
  return Array.isArray(value) || value instanceof Map ? inspect(value) : String(value);
}

/** What `{{ value }}` prints. */
export const toOutput = (value: Value): string =>
  Array.isArray(value) ? value.map(toOutput).join('') : toText(value);

export function inspect(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(inspect).join(', ')}]`;
  if (value instanceof Map)
    return `{${Array.from(value, ([key, each]) => `${inspect(key)}=>${inspect(each)}`).join(', ')}}`;
  return isNil(value) ? 'nil' : typeof value === 'string' ? JSON.stringify(value) : toText(value);
}

export const asNumber = (value: Value): number | undefined =>
  typeof value === 'number' ? value : value instanceof Float ? value.value : undefined;

/** Ruby's `to_i`. */
export const toInteger = (value: Value): number =>
  Math.trunc(asNumber(value) ?? Number.parseInt(toText(value), 10)) || 0;

/** Ruby's `<=>`. Undefined for values that have no order. */
export function compare(a: Value, b: Value): number | undefined {
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  if (a instanceof Time && b instanceof Time) return a === b ? 0 : a.ms - b.ms;
  if (Array.isArray(a) && Array.isArray(b)) {
    const at = a.findIndex((each, index) => index < b.length && !isEqual(each, b[index]));
    return at === -1 ? a.length - b.length : compare(a[at], b[at]);
  }
  const x = asNumber(a);
  const y = asNumber(b);
  return x === undefined || y === undefined ? undefined : x - y;
}

export function isEqual(a: Value, b: Value): boolean {
  if (a === b || (isNil(a) && isNil(b))) return true;
  if (a instanceof Map && b instanceof Map)
    return a.size === b.size && [...a].every(([key, each]) => isEqual(each, b.get(key)));
  return (typeof a === 'object' || typeof b === 'object') && compare(a, b) === 0;
}
