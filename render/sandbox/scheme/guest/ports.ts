/** Input ports that keep their place, which BiwaScheme's own do not. */
import Biwa, { type Datum } from 'biwascheme';
import { resolveFile, session } from './session.js';

export class TextPort extends Biwa.Port {
  readonly text: string;
  /** Undefined for a string, whose errors belong to the form that uses it. */
  readonly path: string | undefined;
  offset = 0;
  upTo = Number.POSITIVE_INFINITY;

  constructor(text: string, path?: string) {
    super(true, false);
    this.text = text;
    this.path = path;
  }

  /** Errors from now on are about this place. */
  mark(offset = this.offset): void {
    if (this.path !== undefined) session.at = { path: this.path, text: this.text, offset };
  }

  /** Takes the text before the next `character`, or all that is left. */
  takeUntil(character: string): string {
    const found = this.text.indexOf(character, this.offset);
    return this.take((found === -1 ? this.text.length : found) - this.offset);
  }

  take(count: number): string {
    const taken = this.text.slice(this.offset, this.offset + count);
    this.offset += taken.length;
    return taken;
  }

  read(): Datum {
    const parser = Object.assign(new Biwa.Parser(this.text), { i: this.offset });
    const form = parser.getObject();
    this.offset = parser.i;
    return form === Biwa.Parser.EOS ? Biwa.eof : form;
  }
}

export function openFile(name: string): TextPort {
  const { path, text } = resolveFile(name);
  if (text === null) throw new Error(`${name} is not in the site`);
  return new TextPort(text, path);
}

function defineReader(name: string, read: (port: TextPort) => Datum): void {
  Biwa.define_libfunc(name, 0, 1, ([port = Biwa.Port.current_input]: Datum[]) => {
    if (!(port instanceof TextPort)) throw new Error(`${name}: an input port is required`);
    return port.offset < port.text.length ? read(port) : Biwa.eof;
  });
}

defineReader('read', (port) => port.read());
defineReader('read-char', (port) => Biwa.Char.get(port.take(1)));
defineReader('peek-char', (port) => Biwa.Char.get(port.text.charAt(port.offset)));
defineReader('read-line', (port) => {
  const line = port.takeUntil('\n');
  port.take(1);
  return line;
});
// The text up to the next `#`.
defineReader('%read-text', (port) => {
  if (port.offset >= port.upTo) return Biwa.eof;
  const text = port.takeUntil('#');
  if (port.offset >= port.upTo) port.offset = port.text.length;
  port.mark();
  return text;
});

Biwa.define_libfunc(
  'read-string',
  1,
  2,
  ([count, port = Biwa.Port.current_input as TextPort]: [number, TextPort?]) => port.take(count) || Biwa.eof,
);
Biwa.define_libfunc('open-input-string', 1, 1, ([text]: [Datum]) => new TextPort(String(text)));
Biwa.define_libfunc('open-input-file', 1, 1, ([name]: [Datum]) => openFile(String(name)));
Biwa.define_libfunc('file-exists?', 1, 1, ([name]: [Datum]) => resolveFile(String(name)).text !== null);
Biwa.define_libfunc('%write-to', 1, 1, ([port]: [typeof Biwa.Port.current_output]) => {
  Biwa.Port.current_output = port;
  return Biwa.undef;
});
