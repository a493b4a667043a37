/** The values of front matter, configuration and data files. They are typed, they are JSON, and they keep what was written. */

export type Data = undefined | null | boolean | number | string | Literal | Data[] | Table;

export interface Table {
  [key: string]: Data;
}

/** A value whose type or spelling JSON would lose: a date, the number `1.10`, or `no` for false. */
export interface Literal {
  /** `page` has a page's id as its text, and `now` stands for the site's clock. */
  [TYPE]: 'null' | 'boolean' | 'number' | 'date' | 'page' | 'now';
  text: string;
}

// These keys begin with a NUL, which `tableOf` accepts from no file.
export const TYPE = '\0type';
/** JavaScript sorts keys such as `2024` before all others, so a table that has one lists its keys under this. */
const ORDER = '\0order';

export const literal = (type: Literal[typeof TYPE], text = ''): Literal => ({ [TYPE]: type, text });

const isObject = (value: Data): value is Table | Literal =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isLiteral = (value: Data): value is Literal => isObject(value) && TYPE in value;
export const isTable = (value: Data): value is Table => isObject(value) && !(TYPE in value);
export const asTable = (value: Data): Table => (isTable(value) ? value : {});

export function tableOf(all: [key: string, value: Data][]): Table {
  const entries = all.filter(([key]) => !key.startsWith('\0'));
  const table = Object.fromEntries(entries);
  if (entries.some(([key]) => /^\d+$/.test(key))) table[ORDER] = [...new Set(entries.map(([key]) => key))];
  return table;
}

/** A table's keys and values, in the order in which they were written. */
export function entriesOf(value: Data): [key: string, value: Data][] {
  const table = asTable(value);
  const order = table[ORDER] as string[] | undefined;
  return order?.map((key) => [key, table[key]]) ?? Object.entries(table);
}

export const lowerCaseKeys = (value: Data): Table =>
  tableOf(entriesOf(value).map(([key, each]) => [key.toLowerCase(), each]));

/** The value of a key that a site chose, which must not reach a prototype. */
export const readKey = (value: Data, key: string): Data =>
  isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined;

/** The value at a path of keys, such as `feed.path`. */
export const dig = (value: Data, path: string): Data => path.split('.').reduce(readKey, value);

/** Merges tables at every depth. A null in `over` leaves the value below it. */
export function mergeTables(under: Data, over: Data): Table {
  const merged = entriesOf(over).map(([key, value]): [string, Data] => {
    const old = readKey(under, key);
    return [key, isTable(old) && isTable(value) ? mergeTables(old, value) : (value ?? old ?? null)];
  });
  return tableOf([...entriesOf(under), ...merged]);
}

/** A scalar exactly as it was written. Anything else is empty. */
export function textOf(value: Data): string {
  if (isLiteral(value)) return value.text;
  return typeof value === 'object' || value === undefined ? '' : String(value);
}

/** The trimmed text of a scalar, unless it is blank. */
export const asText = (value: Data): string | undefined => textOf(value).trim() || undefined;

export const isTrue = (value: Data): boolean => /^(true|yes|on|y|1)$/i.test(asText(value) ?? '');
export const isFalse = (value: Data): boolean => /^(false|no|off|n|0)$/i.test(asText(value) ?? '');

/** True or false as a setting says. Undefined if it says neither. */
export const asBoolean = (value: Data): boolean | undefined =>
  isTrue(value) || (isFalse(value) ? false : undefined);

/** A list, or one piece of text that `separator` splits. An item may be a table with a `name`. */
export function asList(value: Data, separator?: RegExp): string[] {
  const items = separator && textOf(value) ? textOf(value).split(separator) : [value].flat();
  return [...new Set(items.flatMap((item) => asText(isTable(item) ? item.name : item) ?? []))];
}
