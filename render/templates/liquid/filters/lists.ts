import { parseCondition, parseFiltered } from '../expressions.js';
import type { Filter, Scope } from '../scope.js';
import {
  asNumber,
  compare,
  Drop,
  hashOf,
  inspect,
  isEmpty,
  isNil,
  readKey,
  readName,
  sizeOf,
  toInteger,
  toText,
  type Value,
} from '../values.js';

/** Liquid's filters flatten a list, and take anything else for a list of one. */
const flatten = (input: Value): Value[] =>
  Array.isArray(input) ? input.flatMap(flatten) : isNil(input) ? [] : [input];

/** Jekyll's filters take a list or a hash's values, and return anything else as it is. */
const onItems = (filter: (this: Scope, items: Value[], ...args: Value[]) => Value): Filter =>
  function (input, ...args) {
    if (input instanceof Map) return filter.call(this, [...input.values()], ...args);
    return Array.isArray(input) ? filter.call(this, input, ...args) : input;
  };

const onList =
  (filter: (list: Value[], argument: Value) => Value): Filter =>
  (input, argument) =>
    Array.isArray(input) ? filter(input, argument) : input;

/** A property may be a path, such as `author.name`. Text that looks like a number counts as one. */
function readProperty(item: Value, path: Value): Value {
  const value = toText(path).split('.').reduce(readKey, item);
  return typeof value === 'string' && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(value) ? Number(value) : value;
}

function matches(value: Value, wanted: Value): boolean {
  if (isNil(wanted)) return isNil(value);
  if (wanted === '') return isNil(value) || isEmpty(value);
  return (Array.isArray(value) ? value : [value]).some((each) => toText(each) === toText(wanted));
}

/** Evaluates an expression with a variable bound to an item. */
const bind =
  <Result>(scope: Scope, variable: Value, evaluate: (scope: Scope) => Result) =>
  (item: Value): Result => {
    scope.checkTime();
    scope.frames.push(new Map([[toText(variable), item]]));
    try {
      return evaluate(scope);
    } finally {
      scope.frames.pop();
    }
  };

function groupBy(items: Value[], nameOf: (item: Value) => Value): Value {
  const groups = new Map<string, { name: Value; items: Value[] }>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.get(inspect(name))?.items.push(item)) groups.set(inspect(name), { name, items: [item] });
  }
  return Array.from(groups.values(), (group) => hashOf({ ...group, size: group.items.length }));
}

/** `nilOrder` is -1 to put items without a key first, and 1 to put them last. */
function sortBy(items: Value[], keyOf: (item: Value) => Value, nilOrder: number): Value[] {
  const order = (a: Value, b: Value): number =>
    isNil(a) || isNil(b)
      ? nilOrder * (Number(isNil(a)) - Number(isNil(b)))
      : (compare(a, b) ?? compare(toText(a), toText(b)) ?? 0);
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => order(a.key, b.key))
    .map(({ item }) => item);
}

const field = (item: Value, key: Value): Value => (isNil(key) ? item : readKey(item, key));

export const LIST_FILTERS: Record<string, Filter> = {
  size: (input) => (input instanceof Drop ? 0 : (sizeOf(input) ?? 0)),
  first: (input) => (input instanceof Drop ? undefined : readName(input, 'first')),
  last: (input) => (Array.isArray(input) ? input.at(-1) : undefined),
  join: (input, glue = ' ') => flatten(input).map(toText).join(toText(glue)),
  reverse: (input) => flatten(input).reverse(),
  map: (input, key) => flatten(input).map((item) => readKey(item, key)),
  compact: (input, key) => flatten(input).filter((item) => !isNil(field(item, key))),
  concat: (input, other) => [...flatten(input), ...(Array.isArray(other) ? other : [])],
  push: onList((list, item) => [...list, item]),
  unshift: onList((list, item) => [item, ...list]),
  pop: onList((list, count = 1) => list.slice(0, Math.max(0, list.length - toInteger(count)))),
  shift: onList((list, count = 1) => list.slice(toInteger(count))),
  // Output must be reproducible, so the choice is not random.
  sample: onList((list, count = 1) => (asNumber(count) === 1 ? list[0] : list.slice(0, toInteger(count)))),
  sort_natural: (input, key) =>
    sortBy(
      flatten(input),
      (item) => (isNil(field(item, key)) ? null : toText(field(item, key)).toLowerCase()),
      1,
    ),

  sort(input, key, nils) {
    const items = input instanceof Map ? [...input] : input;
    if (!Array.isArray(items)) return input;
    const own = (item: Value): Value => (item instanceof Drop ? [item.get('date'), item.get('path')] : item);
    return sortBy(
      items,
      (item) => (isNil(key) ? own(item) : readProperty(item, key)),
      nils === 'last' ? 1 : -1,
    );
  },

  uniq(input, key) {
    const seen = new Set<unknown>();
    return flatten(input).filter((item) => {
      const value = field(item, key);
      return seen.size < seen.add(value instanceof Drop ? value : inspect(value)).size;
    });
  },

  where: onItems((items, key, wanted) => items.filter((item) => matches(readProperty(item, key), wanted))),
  find: onItems((items, key, wanted) => items.find((item) => matches(readProperty(item, key), wanted))),
  group_by: onItems((items, key) => groupBy(items, (item) => toText(readProperty(item, key)))),
  where_exp: onItems(function (items, variable, condition) {
    return items.filter(bind(this, variable, parseCondition(toText(condition))));
  }),
  find_exp: onItems(function (items, variable, condition) {
    return items.find(bind(this, variable, parseCondition(toText(condition))));
  }),
  group_by_exp: onItems(function (items, variable, expression) {
    return groupBy(items, bind(this, variable, parseFiltered(toText(expression))));
  }),

  array_to_sentence_string(input, connector = 'and') {
    const words = flatten(input).map(toText);
    if (words.length <= 2) return words.join(` ${toText(connector)} `);
    return `${words.slice(0, -1).join(', ')}, ${toText(connector)} ${words.at(-1)}`;
  },
};
