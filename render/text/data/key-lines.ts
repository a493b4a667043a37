/** Finds the line on which a settings file has a key, however deep the key is. */

import { isMap, isScalar, isSeq } from 'yaml';
import { lineCounter } from '../lines.js';
import type { SourceText } from '../source-text.js';
import { readDocument } from './yaml.js';

/** A key's place: the keys above it, and then itself. An item of a list is known by its index, and by its own text. */
export type KeyPath = (string | number)[];

/** `[a.b]` or `[[a.b]]`, or the `a.b =` that begins a line. */
const TOML_KEY = /^[ \t]*(?:(\[\[?)([^\]\n]+)\]|((?:[\w. -]|"[^"\n]*"|'[^'\n]*')+)=)/gm;
const TOML_PART = /"([^"]*)"|'([^']*)'|([\w-]+)/g;

const joinKeys = (keys: KeyPath): string => keys.join('\0').toLowerCase();

export class KeyLines {
  readonly #source: SourceText;
  readonly #offsets = new Map<string, number>();

  constructor(source: SourceText) {
    this.#source = source;
    if (/\.toml$/i.test(source.path)) this.#addToml();
    else this.#addYaml(readDocument(source.text).contents, []);
  }

  /** The line of a key, or else of the nearest key above it. `depth` says how much of the path the file has. */
  find(keys: KeyPath): { line: number; depth: number } {
    const { text, line } = this.#source;
    let depth = keys.length;
    while (depth > 0 && !this.#offsets.has(joinKeys(keys.slice(0, depth)))) depth--;
    return { line: lineCounter(text, line)(this.#offsets.get(joinKeys(keys.slice(0, depth))) ?? 0), depth };
  }

  #add(keys: KeyPath, offset = 0): void {
    if (!this.#offsets.has(joinKeys(keys))) this.#offsets.set(joinKeys(keys), offset);
  }

  #addYaml(node: unknown, above: KeyPath): void {
    if (isScalar(node)) this.#add([...above, String(node.value)], node.range?.[0]);
    for (const { key, value } of isMap(node) ? node.items : []) {
      this.#addYaml(key, above);
      if (isScalar(key)) this.#addYaml(value, [...above, String(key.value)]);
    }
    for (const [index, item] of isSeq(node) ? node.items.entries() : []) {
      this.#add([...above, index], (item as { range?: number[] }).range?.[0]);
      // A list of plugins is read as a table of them, so its items' keys are also known without their index.
      this.#addYaml(item, above);
      if (isMap(item) && !above.some((key) => typeof key === 'number'))
        this.#addYaml(item, [...above, index]);
    }
  }

  #addToml(): void {
    const counts = new Map<string, number>();
    let table: KeyPath = [];
    for (const { 1: bracket, 2: header, 3: dotted, index } of this.#source.text.matchAll(TOML_KEY)) {
      const parts = Array.from((header ?? dotted ?? '').matchAll(TOML_PART), ([, ...forms]) =>
        forms.join(''),
      );
      const keys: KeyPath = bracket ? parts : [...table, ...parts];
      if (bracket === '[[') {
        const count = counts.get(joinKeys(parts)) ?? 0;
        counts.set(joinKeys(parts), count + 1);
        keys.push(count);
      }
      if (bracket) table = keys;
      for (const at of keys.keys()) this.#add(keys.slice(0, at + 1), index);
    }
  }
}
