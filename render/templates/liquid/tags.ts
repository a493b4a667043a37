/** The tags that evaluate expressions, other than loops. */
import {
  type Condition,
  normalizeSpacing,
  PIECE,
  parseComparison,
  parseCondition,
  parseFiltered,
  parseValue,
} from './expressions.js';
import { dropBlankText, evaluate, type Node, renderNodes, type Steps, type TagParser } from './nodes.js';
import { toInteger, toOutput, toText } from './values.js';

const PIECES = new RegExp(PIECE, 'g');
const listPieces = (markup: string): string[] => normalizeSpacing(markup).match(PIECES) ?? [];

export const conditional: TagParser = (opening, readBlock) => {
  const sections = readBlock('elsif', 'else');
  const tests = sections.map(({ tag }): Condition => {
    const holds = tag.name === 'else' ? () => true : parseCondition(tag.args);
    return tag.name === 'unless' ? (scope) => !holds(scope) : holds;
  });
  return {
    isBlank: dropBlankText(sections),
    render: (scope, emitter) => {
      const at = evaluate(scope, opening, () => tests.findIndex((test) => test(scope)));
      return typeof at === 'number' && at === -1 ? undefined : renderChosen(at);

      function* renderChosen(chosen: unknown): Steps {
        const section = sections[yield chosen];
        if (section) yield renderNodes(section.nodes, scope, emitter);
      }
    },
  };
};

/** Every `when` that matches is rendered, once for each of its values that does. */
export const choice: TagParser = (opening, readBlock) => {
  const [, ...sections] = readBlock('when', 'else');
  const [subject = ''] = listPieces(opening.args);
  const tests = sections.map(({ tag }) =>
    tag.name === 'else'
      ? undefined
      : listPieces(tag.args).flatMap((piece) =>
          piece === 'or' ? [] : parseComparison(subject, '==', piece),
        ),
  );
  return {
    isBlank: dropBlankText(sections),
    *render(scope, emitter): Steps {
      let hasMatched = false;
      for (const [at, { tag, nodes }] of sections.entries()) {
        for (const test of tests[at] ?? [() => !hasMatched]) {
          if (!(yield evaluate(scope, tag, test))) continue;
          hasMatched ||= tag.name === 'when';
          yield renderNodes(nodes, scope, emitter);
        }
      }
    },
  };
};

export const assign: TagParser = (tag) => {
  const [, name, markup] = /([\w.[\]-]+)\s*=\s*(.*)/s.exec(tag.args) ?? [];
  if (!name || markup === undefined) throw new Error('assign needs a name, = and a value');
  const value = parseFiltered(markup);
  return {
    isBlank: true,
    render: (scope) => evaluate(scope, tag, () => void scope.assign(name, value(scope))),
  };
};

export const capture: TagParser = (tag, readBlock) => {
  const name = /[\w.[\]-]+/.exec(tag.args)?.[0];
  if (!name) throw new Error('capture needs a name');
  const [{ nodes }] = readBlock();
  return {
    isBlank: true,
    *render(scope): Steps {
      scope.assign(name, yield renderNodes(nodes, scope));
    },
  };
};

export const comment: TagParser = () => ({ isBlank: true, render: () => undefined });

export function output(token: Node['token'], markup: string): Omit<Node, 'token'> {
  const value = parseFiltered(markup);
  return { render: (scope) => evaluate(scope, token, () => toOutput(value(scope))) };
}

export const cycle: TagParser = (tag) => {
  const [, group, list = tag.args] = new RegExp(`^(${PIECE}?)\\s*:(.*)`, 's').exec(tag.args) ?? [];
  const name = parseValue(group);
  const values = listPieces(list).map(parseValue);
  return {
    render: (scope) =>
      evaluate(scope, tag, () => {
        const key = `cycle ${group ? toText(name(scope)) : listPieces(list)}`;
        const turn = toInteger(scope.memory.get(key));
        const text = toOutput(values[turn]?.(scope));
        scope.memory.set(key, (turn + 1) % values.length);
        return text;
      }),
  };
};

export const ifChanged: TagParser = (_tag, readBlock) => {
  const [{ nodes }] = readBlock();
  return {
    *render(scope, emitter): Steps {
      const text: string = yield renderNodes(nodes, scope);
      if (text !== scope.memory.get('ifchanged')) emitter.write(text);
      scope.memory.set('ifchanged', text);
    },
  };
};
