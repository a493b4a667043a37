/** Reads `mkdocs.yml` and the files that it inherits from. Python's tags in them are read, and never run. */

import { posix } from 'node:path';
import { isMap, isPair, isScalar, isSeq, type Node, Scalar, visit, YAMLMap } from 'yaml';
import { Problem } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import type { Data, Table } from '../../text/data/data.js';
import { asText, entriesOf, isTable, lowerCaseKeys, mergeTables, textOf } from '../../text/data/data.js';
import { toData } from '../../text/data/parse.js';
import { readValue } from '../../text/data/scalars.js';
import { readDocument, readValues } from '../../text/data/yaml.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';
import { readText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';

const PYTHON_TAG = /^tag:yaml\.org,2002:python\/(?:name|object\/apply):(.*)/;
/** The options that decide what is published. For these, it matters that a variable could have changed them. */
const SWITCHES = ['enabled', 'draft'];

export async function readWithParents(
  context: RenderContext,
  path: string,
  chain: string[] = [],
): Promise<{ values: Table; files: SourceText[] }> {
  const text = await readText(context, path);
  if (text === undefined || chain.includes(path))
    throw new Problem('invalid', `${path} is missing, or inherits from itself`, { path: chain.at(-1) });
  const file = { path, text, line: 1 };
  const values = lowerCaseKeys(parseTaggedYaml(file));
  const parent = asText(values.inherit);
  if (!parent) return { values, files: [file] };
  const inherited = await readWithParents(context, posix.join(parentFolder(path), parent), [...chain, path]);
  return { values: mergeTables(inherited.values, values), files: [...inherited.files, file] };
}

export function parseTaggedYaml({ path, text }: SourceText): Table {
  const fail = (reason: string, offset = 0): never => {
    throw new Problem('invalid', `the configuration is not valid YAML: ${reason}`, {
      path,
      line: lineCounter(text.trimEnd())(offset),
    });
  };
  const document = readDocument(text);
  const error = document.errors.find(({ code }) => code !== 'MULTIPLE_DOCS');
  if (error)
    fail(
      error.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()),
      error.pos[0],
    );
  visit(document, {
    Value(_, node, above) {
      const pair = above.at(-1);
      const key = isPair(pair) && isScalar(pair.key) ? String(pair.key.value) : '';
      return node.tag ? resolveTag(node, key) : undefined;
    },
  });
  const read = readValues(document, text, readValue);
  const data = read.error ? fail(read.error.reason, read.error.at) : toData(read.value ?? {}, fail);
  return isTable(data) ? data : fail('expected keys with values');
}

/** `!ENV` gives its default, since no variable is set. A Python function becomes a table with its `function` name. */
function resolveTag(node: Node, key: string): Node | undefined {
  const { tag = '' } = node;
  const name = PYTHON_TAG.exec(tag)?.[1];
  const table = isMap(node) ? node : new YAMLMap();
  if (name || tag.startsWith('!')) node.tag = undefined;
  if (name) table.set('function', name);
  if (name) return table;
  if (tag === '!relative') return new Scalar((isScalar(node) && node.value) || '$page_dir');
  if (tag !== '!ENV') return undefined;

  const fallback = isSeq(node) && node.items.length > 1 ? (node.items.at(-1) as Node) : new Scalar(null);
  if (!SWITCHES.includes(key)) return fallback;
  table.set('unlessSet', fallback);
  return table;
}

/** A list of names, some with options, or a table of them. A name may come twice. */
export const listByName = (value: Data): [name: string, options: Data][] =>
  [value]
    .flat()
    .flatMap((item): [string, Data][] => (isTable(item) ? entriesOf(item) : [[textOf(item), undefined]]))
    .filter(([name]) => name);
