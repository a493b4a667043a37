import { Pattern, translate } from '../posix-regexp.js';
import type { InputText, Scalar, Table } from './values.js';
import { toNumber, toText } from './values.js';

/** A variable. An unused one that is passed to a function may become an array there, so it links back to `origin`. */
export interface Cell {
  value?: Scalar;
  table?: Table;
  origin?: Cell;
}

const DEFAULTS = {
  FS: ' ',
  OFS: ' ',
  RS: '\n',
  ORS: '\n',
  SUBSEP: '\x1c',
  OFMT: '%.6g',
  CONVFMT: '%.6g',
  NR: 0,
  FNR: 0,
  RSTART: 0,
  RLENGTH: -1,
};

/** An awk program's variables, and the current record with its fields. */
export class Memory {
  /** The parameters of the function that is running. */
  locals = new Map<string, Cell>();
  readonly #globals = new Map<string, Cell>(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { value }]),
  );
  readonly #patterns = new Map<string, Pattern>();
  /** `$0`, then each field. */
  #fields: Scalar[] = [''];

  cell(name: string): Cell {
    const cell = this.locals.get(name) ?? this.#globals.get(name) ?? {};
    if (!this.locals.has(name)) this.#globals.set(name, cell);
    return cell;
  }

  table(name: string): Table {
    const tableIn = (cell: Cell): Table => (cell.table ??= cell.origin ? tableIn(cell.origin) : new Map());
    return tableIn(this.cell(name));
  }

  get(name: string): Scalar {
    return name === 'NF' ? this.#fields.length - 1 : this.cell(name).value;
  }

  text(name: string): string {
    return toText(this.get(name));
  }

  set(name: string, value: Scalar): void {
    if (name === 'NF') this.#resize(toNumber(value));
    else this.cell(name).value = value;
  }

  field(index: number): Scalar {
    if (index < 0) throw new Error(`there is no field ${index}`);
    return this.#fields[index] ?? '';
  }

  setField(index: number, value: Scalar): void {
    if (index > 0) {
      this.#fields[index] = value;
      this.#resize(this.#fields.length - 1);
      return;
    }
    const text = toText(value);
    // Where blank lines separate records, a newline separates fields too.
    const lines = this.text('RS') === '' ? text.split('\n') : [text];
    this.#fields = [{ text }, ...lines.flatMap((line) => this.split(line, this.text('FS')))];
  }

  pattern(source: string): Pattern {
    const flags = toNumber(this.get('IGNORECASE')) ? 'i' : '';
    const key = `${flags}/${source}`;
    const pattern = this.#patterns.get(key) ?? new Pattern(translate(source, 'awk'), flags);
    this.#patterns.set(key, pattern);
    return pattern;
  }

  /** Splits as `FS` does: a space stands for any blanks, one character for itself, and more for a pattern. */
  split(text: string, separator: string, isPattern = [...separator].length > 1): InputText[] {
    let parts: string[] = [];
    if (text !== '' && isPattern) {
      let done = 0;
      for (const { 0: found, index } of this.pattern(separator).matchAll(text)) {
        if (found) parts.push(text.slice(done, index));
        if (found) done = index + found.length;
      }
      parts.push(text.slice(done));
    } else if (text !== '') {
      parts =
        separator === ' ' ? (text.match(/[^ \t\n]+/g) ?? []) : separator ? text.split(separator) : [...text];
    }
    return parts.map((part) => ({ text: part }));
  }

  /** Sets the number of fields, and rebuilds `$0` from them. */
  #resize(count: number): void {
    const fields = Array.from({ length: count }, (_, at) => this.field(at + 1));
    this.#fields = [{ text: fields.map((field) => toText(field)).join(this.text('OFS')) }, ...fields];
  }
}
