import type { Command } from 'just-bash';
import { command, joinLines, readInput } from './command.js';

/** `digits` divided by ten to the power of `scale`. */
interface Decimal {
  digits: bigint;
  scale: number;
}

const MAX_DIGITS = 10_000;
const LEVELS = [['==', '!=', '<=', '>=', '<', '>'], ['+', '-'], ['*', '/', '%'], ['^']];

/** bc's arithmetic, comparisons, variables and `scale`. It has no functions or loops. */
export const bc: Command = command('bc', async (args, context) => {
  const variables = new Map([['scale', whole(args.some((arg) => /^-\w*l/.test(arg)) ? 20n : 0n)]]);
  const output: string[] = [];
  const files = args.filter((arg) => !arg.startsWith('-'));
  for (const statement of (await readInput(context, files)).split(/[;\n]/)) {
    const tokens = statement.match(/\d*\.\d+|\d+\.?|[a-z]\w*|[<>=!]=|\S/g) ?? [];
    if (tokens.length === 0 || tokens[0] === 'quit') continue;
    const [name] = tokens[1] === '=' ? tokens.splice(0, 2) : [];
    const value = evaluate(tokens.reverse(), variables);
    if (name) variables.set(name, value);
    else output.push(print(value));
  }
  return joinLines(output);
});

/** `tokens` is a stack, with the first on top. */
function evaluate(tokens: string[], variables: Map<string, Decimal>): Decimal {
  const scale = Number(rescale(variables.get('scale') as Decimal, 0).digits);
  const expression = (level: number): Decimal => {
    const operators = LEVELS[level];
    if (!operators) return operand();
    let value = expression(level + 1);
    while (operators.includes(tokens.at(-1) ?? '')) {
      const operator = tokens.pop() as string;
      value = apply(operator, value, expression(operator === '^' ? level : level + 1), scale);
    }
    return value;
  };
  const operand = (): Decimal => {
    const token = tokens.pop() ?? '';
    if (token === '-') return apply('-', whole(0n), operand(), scale);
    if (/^[a-z]/.test(token)) return variables.get(token) ?? whole(0n);
    if (/\d/.test(token))
      return { digits: BigInt(token.replace('.', '')), scale: token.split('.')[1]?.length ?? 0 };
    const inner = token === '(' ? expression(0) : undefined;
    if (!inner || tokens.pop() !== ')') throw new Error('syntax error');
    return inner;
  };
  const value = expression(0);
  if (tokens.length > 0) throw new Error('syntax error');
  return value;
}

function apply(operator: string, a: Decimal, b: Decimal, scale: number): Decimal {
  const common = Math.max(a.scale, b.scale);
  const [x, y] = [rescale(a, common).digits, rescale(b, common).digits];
  switch (operator) {
    case '+':
      return { digits: x + y, scale: common };
    case '-':
      return { digits: x - y, scale: common };
    case '*':
      return rescale(
        { digits: x * y, scale: common * 2 },
        Math.min(a.scale + b.scale, Math.max(scale, common)),
      );
    case '/':
      if (y === 0n) throw new Error('divide by zero');
      return { digits: (x * powerOfTen(scale)) / y, scale };
    case '%':
      return apply('-', a, apply('*', apply('/', a, b, scale), b, scale + b.scale), scale);
    case '^': {
      const exponent = Number(rescale(b, 0).digits);
      const count = Math.abs(exponent);
      if (count * String(a.digits).length > MAX_DIGITS) throw new Error('the number is too large');
      const power = { digits: a.digits ** BigInt(count), scale: a.scale * count };
      return exponent < 0
        ? apply('/', whole(1n), power, scale)
        : rescale(power, Math.min(power.scale, Math.max(scale, a.scale)));
    }
    default: {
      const holds = { '==': x === y, '!=': x !== y, '<=': x <= y, '>=': x >= y, '<': x < y, '>': x > y }[
        operator
      ];
      return whole(holds ? 1n : 0n);
    }
  }
}

const whole = (digits: bigint): Decimal => ({ digits, scale: 0 });

function powerOfTen(exponent: number): bigint {
  if (exponent > MAX_DIGITS) throw new Error('the scale is too large');
  return 10n ** BigInt(exponent);
}

const rescale = ({ digits, scale }: Decimal, to: number): Decimal => ({
  digits: to >= scale ? digits * powerOfTen(to - scale) : digits / powerOfTen(scale - to),
  scale: to,
});

/** bc writes a half as `.5`. */
function print({ digits, scale }: Decimal): string {
  if (scale === 0 || digits === 0n) return String(digits);
  const text = String(digits < 0n ? -digits : digits).padStart(scale, '0');
  return `${digits < 0n ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}
