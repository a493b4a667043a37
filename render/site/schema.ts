/**
 * Reads a tool's configuration so that no key is passed over in silence. A schema names each key that lazypress acts
 * on, and each that cannot change a page. Any other key, and any value of the wrong type, is reported with its line.
 */

import { once } from '../../common/once.js';
import { Problem, type SourceLocation, warning } from '../../common/problem.js';
import type { Reporter } from '../contract/rule.js';
import { asBoolean, asText, type Data, entriesOf, isLiteral, isTable, TYPE } from '../text/data/data.js';
import { KeyLines, type KeyPath } from '../text/data/key-lines.js';
import { foreignRegExp } from '../text/patterns.js';
import type { SourceText } from '../text/source-text.js';

/** One file of a configuration. `under` has the keys that hold all its values, as `params` does for Hugo's `params.toml`. */
export interface ConfigFile extends SourceText {
  under?: string[];
}

/** A key of a configuration, for diagnostics. */
export class Key {
  readonly #path: KeyPath;
  readonly #locate: (path: KeyPath) => SourceLocation;
  readonly #report: Reporter;

  constructor(path: KeyPath, locate: (path: KeyPath) => SourceLocation, report: Reporter) {
    this.#path = path;
    this.#locate = locate;
    this.#report = report;
  }

  /** Such as `theme.palette`. */
  get name(): string {
    return this.#path.filter((key) => typeof key === 'string').join('.');
  }

  get location(): SourceLocation {
    return this.#locate(this.#path);
  }

  below(...keys: KeyPath): Key {
    return new Key([...this.#path, ...keys], this.#locate, this.#report);
  }

  warn(message: string): void {
    this.#report(warning(message, this.location));
  }
}

/** The root of a configuration that was merged from `files`, of which the later win. */
export function rootKey(files: ConfigFile[], report: Reporter): Key {
  // Most configurations have nothing to report, and are not parsed a second time.
  const indexes = once(() => files.map((file) => ({ ...file, lines: new KeyLines(file) })));
  function locate(keys: KeyPath): SourceLocation {
    let best: SourceLocation & { depth: number } = { depth: -1 };
    for (const { path, under = [], lines } of indexes()) {
      if (under.some((name, at) => name !== String(keys[at]).toLowerCase())) continue;
      const found = lines.find(keys.slice(under.length));
      const depth = under.length + found.depth;
      if (depth >= best.depth) best = { path, line: found.line, depth };
    }
    return { path: best.path, line: best.line };
  }
  return new Key([], locate, report);
}

/** Reads one key's value. It is called with undefined for a key that is missing or empty. */
export type Field<Value> = (value: Data, key: Key) => Value;

type Shape = Record<string, Field<unknown>>;
export type Parsed<Fields extends Shape> = { [Name in keyof Fields]: ReturnType<Fields[Name]> };

const isBlank = (value: Data): boolean =>
  value === undefined || value === null || (isLiteral(value) && value[TYPE] === 'null');

/** A field that `read` makes of a value. If it makes nothing, the value is reported as not being `expected`. */
export const checked =
  <Value>(expected: string, read: (value: Data) => Value | undefined): Field<Value | undefined> =>
  (value, key) => {
    if (isBlank(value) || value === '') return undefined;
    const result = read(value);
    if (result === undefined) key.warn(`${key.name} must be ${expected}, and is not used`);
    return result;
  };

export const text: Field<string | undefined> = checked('text', asText);
export const flag: Field<boolean | undefined> = checked('true or false', asBoolean);
export const integer: Field<number | undefined> = checked('a whole number', (value) =>
  /^-?\d+$/.test(asText(value) ?? '') ? Number(asText(value)) : undefined,
);

export const oneOf = <Choice extends string>(...choices: Choice[]): Field<Choice | undefined> =>
  checked(`one of ${choices.join(', ')}`, (value) =>
    choices.find((choice) => choice.toLowerCase() === asText(value)?.toLowerCase()),
  );

/** A value that its reader takes apart itself. */
export const anything: Field<Data> = (value) => (isBlank(value) ? undefined : value);

/** A list. One value alone is a list of one. */
export const listOf =
  <Item>(item: Field<Item | undefined>): Field<Item[]> =>
  (value, key) => {
    if (isBlank(value)) return [];
    const items = Array.isArray(value)
      ? value.map((each, at) => item(each, key.below(at)))
      : [item(value, key)];
    return items.filter((each) => each !== undefined);
  };

export const texts: Field<string[]> = listOf(text);

function readEntries(value: Data, key: Key): [string, Data][] {
  if (!isBlank(value) && !isTable(value)) key.warn(`${key.name} must have keys with values, and is not used`);
  return entriesOf(value);
}

/** A table whose keys the site chooses. */
export const entries =
  <Item>(item: Field<Item | undefined>): Field<[name: string, Item][]> =>
  (value, key) =>
    readEntries(value, key).flatMap(([name, each]): [string, Item][] => {
      const result = item(each, key.below(name));
      return result === undefined ? [] : [[name, result]];
    });

/** A key whose work lazypress does not do. It is reported if it asks for anything, with `consequence` if there is one. */
export const unsupported =
  (consequence = 'is not used'): Field<undefined> =>
  (value, key) => {
    const isEmpty = isBlank(value) || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
    if (!isEmpty) key.warn(`${key.name} ${consequence}`);
    return undefined;
  };

/** A key that is right only at one value, which is what lazypress does anyway. */
export const fixed =
  (usual: string | boolean, consequence?: string): Field<undefined> =>
  (value, key) => {
    const stated = typeof usual === 'boolean' ? asBoolean(value) : asText(value)?.toLowerCase();
    return stated === (typeof usual === 'string' ? usual.toLowerCase() : usual)
      ? undefined
      : unsupported(consequence)(value, key);
  };

/**
 * A table with known keys, in any letter case. `harmless` lists, with spaces between them, the keys that cannot change
 * a page. `other` reads the keys that are in neither, and by default reports each.
 */
export function table<Fields extends Shape>(
  fields: Fields,
  harmless = '',
  other: Field<unknown> = unsupported(),
): Field<Parsed<Fields>> {
  const known = new Set([...Object.keys(fields), ...harmless.split(/\s+/)].map((name) => name.toLowerCase()));
  return (value, key) => {
    const stated = new Map<string, Data>();
    for (const [name, each] of readEntries(value, key)) {
      stated.set(name.toLowerCase(), each);
      if (!known.has(name.toLowerCase())) other(each, key.below(name));
    }
    const parsed = Object.entries(fields).map(([name, field]) => [
      name,
      field(stated.get(name.toLowerCase()), key.below(name)),
    ]);
    return Object.fromEntries(parsed);
  };
}

/** A pattern that keeps files back must be understood, so one that is not refuses the publish. */
export function checkRegExp(pattern: string, key: Key): string {
  try {
    foreignRegExp(pattern);
    return pattern;
  } catch (error) {
    throw new Problem('invalid', `${key.name} cannot be read: ${(error as Error).message}`, key.location);
  }
}
