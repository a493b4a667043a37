export interface ParsedOptions {
  operands: string[];
  has(letter: string): boolean;
  /** The option's last value. */
  get(letter: string): string | undefined;
  /** Every option in the order given. One without a value has an empty string. */
  list: [letter: string, value: string][];
}

export interface OptionSyntax {
  /** Long names, each with the letter that it stands for. */
  long?: Record<string, string>;
  /** Options end at the first operand, as they do for commands that run another. */
  stopAtOperand?: boolean;
}

/**
 * Parses arguments as GNU getopt does. In `letters`, `:` follows an option that takes a value, and `::` one whose
 * value is optional. Node's `parseArgs` refuses values that begin with a dash, such as `-n -2`.
 */
export function parseOptions(
  args: string[],
  letters: string,
  { long = {}, stopAtOperand }: OptionSyntax = {},
): ParsedOptions {
  const list: ParsedOptions['list'] = [];
  const operands: string[] = [];
  const rest = [...args];
  const colonsAfter = (letter: string): number => /^:*/.exec(letters.split(letter)[1] ?? '')?.[0].length ?? 0;
  const takeValue = (name: string): string => {
    if (rest.length === 0) throw new Error(`option requires an argument -- '${name}'`);
    return rest.shift() as string;
  };

  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') {
      operands.push(...rest.splice(0));
    } else if (arg.startsWith('--')) {
      const [, name = '', value] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
      const letter = Object.hasOwn(long, name) ? long[name] : undefined;
      if (!letter) throw new Error(`unsupported option '--${name}'`);
      list.push([letter, value ?? (colonsAfter(letter) === 1 ? takeValue(name) : '')]);
    } else if (/^-./s.test(arg)) {
      for (let at = 1; at < arg.length; at++) {
        const letter = arg[at] as string;
        if (letter === ':' || !letters.includes(letter)) throw new Error(`unsupported option -- '${letter}'`);
        const colons = colonsAfter(letter);
        list.push([letter, colons === 0 ? '' : arg.slice(at + 1) || (colons === 1 ? takeValue(letter) : '')]);
        if (colons > 0) break;
      }
    } else {
      operands.push(arg, ...(stopAtOperand ? rest.splice(0) : []));
    }
  }
  const get = (letter: string): string | undefined => list.findLast(([each]) => each === letter)?.[1];
  return { operands, list, get, has: (letter) => get(letter) !== undefined };
}
