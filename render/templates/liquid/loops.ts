/** `for` and `tablerow`. */
import type { Emitter, TagToken } from 'liquidjs';
import { normalizeSpacing, PIECE, parseValue } from './expressions.js';
import { dropBlankText, evaluate, renderNodes, type Steps, type TagParser } from './nodes.js';
import type { Scope } from './scope.js';
import { Drop, type Hash, isNil, toInteger, type Value } from './values.js';

const HEAD = new RegExp(`^([\\w-]+)\\s+in\\s+(${PIECE})\\s*(reversed)?`);
const OPTION = new RegExp(`(\\w+)\\s*:\\s*(${PIECE})`, 'g');

const FIELDS = new Map<string, (loop: Loop) => Value>([
  ['length', ({ items }) => items.length],
  ['index', ({ index }) => index + 1],
  ['index0', ({ index }) => index],
  ['rindex', ({ items, index }) => items.length - index],
  ['rindex0', ({ items, index }) => items.length - index - 1],
  ['first', ({ index }) => index === 0],
  ['last', ({ items, index }) => index === items.length - 1],
  ['parentloop', ({ parent }) => parent],
  ['row', ({ index, columns }) => Math.floor(index / columns) + 1],
  ['col', ({ index, columns }) => (index % columns) + 1],
  ['col0', ({ index, columns }) => index % columns],
  ['col_first', ({ index, columns }) => index % columns === 0],
  ['col_last', ({ index, columns }) => index % columns === columns - 1],
]);

/** The value of `forloop` and `tablerowloop`. */
class Loop extends Drop {
  index = 0;

  constructor(
    readonly variable: string,
    readonly items: Value[],
    readonly columns: number,
    readonly parent: Value,
  ) {
    super();
  }

  get(key: string): Value {
    return FIELDS.get(key)?.(this);
  }

  keys(): string[] {
    return [...FIELDS.keys()];
  }
}

/** A hash gives its pairs, and a string is one item. */
export function listItems(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map) return [...value];
  if (value instanceof Drop) return value.loopItems();
  return typeof value === 'string' && value !== '' ? [value] : [];
}

function parseLoop(tag: TagToken): (scope: Scope) => Loop {
  const markup = normalizeSpacing(tag.args);
  const [head, variable = '', source, isReversed] = HEAD.exec(markup) ?? [];
  if (!head) throw new Error(`${tag.name} needs "item in list"`);
  const options = new Map(
    Array.from(markup.slice(head.length).matchAll(OPTION), ([, key, piece]) => [key, piece]),
  );
  const list = parseValue(source);
  const offset = parseValue(options.get('offset'));
  const limit = parseValue(options.get('limit'));
  const columns = parseValue(options.get('cols'));
  const key = `for ${variable} ${source}`;
  return (scope) => {
    const from = toInteger(options.get('offset') === 'continue' ? scope.memory.get(key) : offset(scope));
    const most = limit(scope);
    const perRow = toInteger(columns(scope));
    const parent = scope.lookUp('forloop');
    const items = listItems(list(scope)).slice(
      Math.max(from, 0),
      isNil(most) ? undefined : Math.max(from + toInteger(most), 0),
    );
    scope.memory.set(key, from + items.length);
    return new Loop(variable, isReversed ? items.reverse() : items, perRow || items.length, parent);
  };
}

function* repeat(
  scope: Scope,
  emitter: Emitter,
  name: string,
  loop: Loop,
  renderItem: () => Steps<unknown>,
): Steps {
  const frame: Hash = new Map([[name, loop]]);
  scope.frames.push(frame);
  for (; loop.index < loop.items.length && !scope.breakCalled; loop.index++) {
    scope.checkTime();
    scope.checkSize(emitter.buffer.length);
    frame.set(loop.variable, loop.items[loop.index]);
    yield renderItem();
    scope.continueCalled = false;
  }
  scope.breakCalled = false;
  scope.frames.pop();
}

export const forLoop: TagParser = (tag, readBlock) => {
  const start = parseLoop(tag);
  const sections = readBlock('else');
  return {
    isBlank: dropBlankText(sections),
    *render(scope, emitter): Steps {
      const loop: Loop = yield evaluate(scope, tag, start);
      if (loop.items.length === 0) yield renderNodes(sections[1]?.nodes ?? [], scope, emitter);
      else
        yield repeat(scope, emitter, 'forloop', loop, () => renderNodes(sections[0].nodes, scope, emitter));
    },
  };
};

export const tableRows: TagParser = (tag, readBlock) => {
  const start = parseLoop(tag);
  const [{ nodes }] = readBlock();
  return {
    *render(scope, emitter): Steps {
      const loop: Loop = yield evaluate(scope, tag, start);
      emitter.write('<tr class="row1">\n');
      yield repeat(scope, emitter, 'tablerowloop', loop, function* () {
        if (loop.index > 0 && loop.get('col_first'))
          emitter.write(`</tr>\n<tr class="row${loop.get('row')}">`);
        emitter.write(`<td class="col${loop.get('col')}">`);
        yield renderNodes(nodes, scope, emitter);
        emitter.write('</td>');
      });
      emitter.write('</tr>\n');
    },
  };
};
