import { isScalar, parseDocument, visit } from 'yaml';
import { parseSimpleYaml } from './simple-yaml.js';

export interface YamlError {
  reason: string;
  /** The offset in the text. */
  at: number;
}

/** Parses YAML with the failsafe schema, which leaves every scalar a string: `1.10` and `no` are as typed. */
export function parseYaml(text: string): { value?: unknown; error?: YamlError } {
  const value = parseSimpleYaml(text);
  return value ? { value } : parseAnyYaml(text);
}

export function parseAnyYaml(text: string): { value?: unknown; error?: YamlError } {
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [first] = document.errors.filter(({ code }) => code !== 'MULTIPLE_DOCS');
  if (first)
    return {
      error: {
        reason: first.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()),
        at: first.pos[0],
      },
    };

  let error: YamlError | undefined;
  const refuse = (reason: string, node: unknown): void => {
    error ??= { reason, at: (node as { range?: number[] } | null)?.range?.[0] ?? 0 };
  };
  visit(document, {
    Map(_, { items }) {
      const keys = new Set<unknown>();
      for (const { key, value } of items) {
        // `{{date}}` is valid YAML, but nobody means a table that is the key of a table.
        if (!isScalar(key)) refuse('a key must be text', key);
        else if (keys.has(key.value)) refuse(`the key "${String(key.value)}" is given twice`, key);
        else if (
          keys.add(key.value) &&
          key.value !== 'title' &&
          isScalar(value) &&
          value.type === 'PLAIN' &&
          value.value === 'null'
        )
          value.value = '';
      }
    },
    Scalar(_, node) {
      if (node.tag?.startsWith('!')) refuse(`the tag ${node.tag} is not known`, node);
    },
  });
  try {
    // The caller bounds what aliases expand to.
    return error ? { error } : { value: document.toJS({ maxAliasCount: -1 }) };
  } catch (thrown) {
    return { error: { reason: (thrown as Error).message, at: Math.max(0, text.search(/(?<!\S)\*/)) } };
  }
}
