/** C's printf conversions, for the commands `printf`, `awk` and `seq`. */

export interface Conversion {
  flags: string;
  width: number;
  precision?: number;
  letter: string;
}

/** Captures a conversion's flags, width, precision and letter. */
export const CONVERSION = String.raw`%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?[hlL]*(\(.*?\)T|.)`;

/** Builds a conversion from the captures of `CONVERSION`. `nextNumber` supplies the value of a `*`. */
export function toConversion(
  [flags = '', width, precision, letter = '']: (string | undefined)[],
  nextNumber: () => number,
): Conversion {
  const size = width === '*' ? nextNumber() : Number(width);
  return {
    flags: size < 0 ? `${flags}-` : flags,
    width: Math.abs(size),
    precision: precision === undefined ? undefined : precision === '*' ? nextNumber() : Number(precision),
    letter,
  };
}

export function formatText(text: string, { flags, width, precision }: Conversion): string {
  if (!width && precision === undefined) return text;
  const characters = [...text].slice(0, precision);
  const padding = ' '.repeat(Math.max(0, width - characters.length));
  return flags.includes('-') ? characters.join('') + padding : padding + characters.join('');
}

export function formatNumber(value: number | bigint, conversion: Conversion): string {
  const { flags, width, letter } = conversion;
  if (!/^[diuoxXeEfFgG]$/.test(letter)) throw new Error(`%${letter} is not a conversion`);
  const isInteger = /[diuox]/i.test(letter);
  const isNumber = Number.isFinite(Number(value));
  const number =
    isInteger && isNumber ? BigInt(typeof value === 'number' ? Math.trunc(value) : value) : Number(value);
  const isNegative = number < 0 && !/[uox]/i.test(letter);
  const sign = isNegative ? '-' : (/[+]/.exec(flags) ?? / /.exec(flags) ?? [''])[0];
  const digits = !isNumber
    ? Number.isNaN(value)
      ? 'nan'
      : 'inf'
    : typeof number === 'bigint'
      ? formatInteger(isNegative ? -number : BigInt.asUintN(64, number), conversion)
      : formatFloat(Math.abs(number), conversion);
  const text = /[A-Z]/.test(letter) ? digits.toUpperCase() : digits;
  const padsZeros = flags.includes('0') && !flags.includes('-');
  return formatText(sign + (padsZeros ? text.padStart(width - sign.length, '0') : text), {
    ...conversion,
    precision: undefined,
  });
}

function formatInteger(value: bigint, { flags, precision = 0, letter }: Conversion): string {
  const radix = letter === 'o' ? 8 : /x/i.test(letter) ? 16 : 10;
  const prefix = flags.includes('#') ? { 8: '0', 10: '', 16: '0x' }[radix] : '';
  return prefix + value.toString(radix).padStart(precision, '0');
}

function formatFloat(value: number, { precision = 6, letter }: Conversion): string {
  const exponential = (digits: number): string => value.toExponential(digits).replace(/(?<=e[+-])\d$/, '0$&');
  if (/f/i.test(letter)) return toFixed(value, precision);
  if (/e/i.test(letter)) return exponential(precision);
  const significant = Math.max(precision, 1);
  const exponent = Number(exponential(significant - 1).split('e')[1]);
  const text =
    exponent < -4 || exponent >= significant
      ? exponential(significant - 1)
      : toFixed(value, significant - 1 - exponent);
  return text.includes('.') ? text.replace(/\.?0*(?=e|$)/, '') : text;
}

/** C rounds an exact half to the even digit, where JavaScript rounds it up. */
function toFixed(value: number, digits: number): string {
  const [whole, fraction = ''] = value.toFixed(100).split('.');
  const truncated = `${whole}.${fraction.slice(0, digits)}`.replace(/\.$/, '');
  return /^50*$/.test(fraction.slice(digits)) && /[02468]$/.test(truncated)
    ? truncated
    : value.toFixed(digits);
}
