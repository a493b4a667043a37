/** Liquid's values as JSON, for rules and indexes. */

import { getOrAdd } from '../../../common/once.js';
import {
  Drop,
  Float,
  type Hash,
  isNil,
  readKey,
  Time,
  toText,
  type Value,
} from '../../templates/liquid/values.js';

export type Stored =
  | null
  | boolean
  | number
  | string
  | Stored[]
  | { hash: StoredFields }
  | { float: number }
  | { time: number; zone: string; isDay: boolean }
  | Reference;

export type StoredFields = [key: string, value: Stored][];

/** What only a render can give a value: a page or a file by its id, or the revision's time. */
export type Reference = { entry: string } | { now: true };

/** A drop that `store` can name. */
export abstract class EntryDrop extends Drop {
  abstract readonly id: string;
}

export function store(value: Value): Stored {
  if (Array.isArray(value)) return value.map(store);
  if (value instanceof Map) return { hash: storeFields(value) };
  if (value instanceof Float) return { float: value.value };
  if (value instanceof Time) return { time: value.ms, zone: value.zone, isDay: value.isDay };
  if (value instanceof Drop) return value instanceof EntryDrop ? { entry: value.id } : null;
  return value ?? null;
}

export const storeFields = (hash: Hash): StoredFields =>
  Array.from(hash, ([key, each]) => [key, store(each)]);

export function restore(stored: Stored, resolve: (reference: Reference) => Value = () => null): Value {
  if (typeof stored !== 'object' || stored === null) return stored;
  if (Array.isArray(stored)) return stored.map((each) => restore(each, resolve));
  if ('hash' in stored) return new Map(stored.hash.map(([key, each]) => [key, restore(each, resolve)]));
  if ('float' in stored) return new Float(stored.float);
  return 'time' in stored ? new Time(stored.time, stored.zone, stored.isDay) : resolve(stored);
}

const restored = new WeakMap<object, Value>();

/** Restores a value that has no references, once for all the pages that read it. */
export const restoreShared = (stored: Stored): Value =>
  typeof stored === 'object' && stored ? getOrAdd(restored, stored, () => restore(stored)) : stored;

/** Merges hashes at every depth. A nil in `over` leaves the value below it. */
export function deepMerge(under: Hash, over: Hash): Hash {
  const merged = new Map(under);
  for (const [key, value] of over) {
    const old = under.get(key);
    merged.set(key, old instanceof Map && value instanceof Map ? deepMerge(old, value) : (value ?? old));
  }
  return merged;
}

/** A setting that may be one value or a list of them. */
export const listTexts = (value: Value): string[] =>
  Array.isArray(value) ? value.flatMap(listTexts) : isNil(value) ? [] : [toText(value)];

/** The value at a path of keys, such as `feed.path`. */
export const dig = (value: Value, path: string): Value => path.split('.').reduce(readKey, value);
