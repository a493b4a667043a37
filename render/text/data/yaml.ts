import { type Document, isPair, isScalar, parseDocument, visit } from 'yaml';
import type { Data } from './data.js';
import { readValue } from './scalars.js';
import { parseSimpleYaml } from './simple-yaml.js';

export interface ParsedYaml {
  /** Its tables are maps, and its aliases are not yet expanded. `toData` finishes it. */
  value?: unknown;
  /** `at` is an offset in the text. */
  error?: { reason: string; at: number };
}

export function parseYaml(text: string): ParsedYaml {
  const value = parseSimpleYaml(text);
  return value ? { value } : parseAnyYaml(text);
}

export function parseAnyYaml(text: string): ParsedYaml {
  const document = readDocument(text);
  const [first] = document.errors.filter(({ code }) => code !== 'MULTIPLE_DOCS');
  if (first) {
    const reason = first.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
    return { error: { reason, at: first.pos[0] } };
  }

  let error: ParsedYaml['error'];
  const refuse = (reason: string, node: unknown): void => {
    error ??= { reason, at: (node as { range?: number[] } | null)?.range?.[0] ?? 0 };
  };
  visit(document, {
    Map(_, { items }) {
      const keys = new Set<unknown>();
      for (const { key } of items) {
        // `{{date}}` is valid YAML, but nobody means a table that is the key of a table.
        if (!isScalar(key)) refuse('a key must be text', key);
        else if (keys.has(key.value)) refuse(`the key "${String(key.value)}" is given twice`, key);
        else keys.add(key.value);
      }
    },
    Scalar(_, node) {
      if (node.tag?.startsWith('!')) refuse(`the tag ${node.tag} is not known`, node);
    },
  });
  return error ? { error } : readValues(document, text, readValue);
}

/** The failsafe schema leaves every scalar as its text, for `readValues` to give a type. */
export const readDocument = (text: string): Document =>
  parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });

/** `read` gives the value of an unquoted scalar. Its key is undefined in a list. */
export function readValues(
  document: Document,
  text: string,
  read: (key: unknown, text: string) => Data,
): ParsedYaml {
  visit(document, {
    Scalar(place, node, above) {
      if (place === 'key' || node.type !== 'PLAIN' || node.tag || typeof node.value !== 'string') return;
      const pair = above.at(-1);
      node.value = read(isPair(pair) && isScalar(pair.key) ? pair.key.value : undefined, node.value);
    },
  });
  try {
    return { value: document.toJS({ mapAsMap: true, maxAliasCount: -1 }) };
  } catch (thrown) {
    // Only an alias that names no anchor fails here.
    return { error: { reason: (thrown as Error).message, at: Math.max(0, text.search(/(?<!\S)\*/)) } };
  }
}
