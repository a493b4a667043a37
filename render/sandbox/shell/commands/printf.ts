/** bash's `printf` and `echo`. They work on bytes, so that escapes such as `\302\251` add up to a character. */

import type { Command } from 'just-bash';
import { enforceLimit } from '../../../../common/limits.js';
import type { RenderContext } from '../../../contract/rule.js';
import { parseTz, strftime } from '../../../text/data/strftime.js';
import type { Conversion } from './c-format.js';
import { CONVERSION, formatNumber, formatText, toConversion } from './c-format.js';
import { bytesResult, command, fromBytes, toBytes } from './command.js';
import { parseOptions } from './options.js';
import { decodeEscape } from './posix-regexp.js';

const UNICODE_OR_HEX = String.raw`u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|x[\da-fA-F]{1,2}|[abeEfnrtv\\]`;
const FORMAT_TOKEN = new RegExp(String.raw`${CONVERSION}|\\(?:[0-7]{1,3}|${UNICODE_OR_HEX}|["'?])`, 'gs');
const ECHO_ESCAPE = new RegExp(String.raw`\\(?:0[0-7]{0,3}|${UNICODE_OR_HEX}|c.*)`, 'gs');

function escapeBytes(token: string): string {
  if (/^\\u/i.test(token)) return toBytes(String.fromCodePoint(Number.parseInt(token.slice(2), 16)));
  if (token.startsWith('\\c')) return '';
  return /^\\e/i.test(token) ? '\x1b' : decodeEscape(token);
}

export const echo = command('echo', async (args) => {
  const start = args.findIndex((arg) => !/^-[neE]+$/.test(arg));
  const flags = args.slice(0, start === -1 ? undefined : start).join('');
  const text = (start === -1 ? '' : args.slice(start).join(' ')) + (flags.includes('n') ? '' : '\n');
  return /e[^E]*$/.test(flags) ? bytesResult(toBytes(text).replace(ECHO_ESCAPE, escapeBytes)) : text;
});

export const printf = (context: RenderContext): Command =>
  command('printf', async (args, { env, assignShellVariable }) => {
    const { operands, get } = parseOptions(args, 'v:', { stopAtOperand: true });
    const [format, ...values] = operands;
    if (format === undefined) throw new Error('there is no format');
    let [next, output, stderr] = [0, '', ''];

    function nextNumber(): number | bigint {
      const text = values[next++] ?? '';
      const code = /^['"]/.test(text) ? (text.codePointAt(1) ?? 0) : undefined;
      if (code !== undefined && code > 127 && [env.get('LC_ALL'), env.get('LC_CTYPE')].includes('C'))
        stderr +=
          'printf: this shell keeps characters whole, and does not split them into bytes under LC_ALL=C\n';
      const number = code ?? parseNumber(text);
      if (Number.isNaN(number)) stderr += `printf: ${text}: invalid number\n`;
      return number || 0;
    }

    function convert(conversion: Conversion): string {
      const { letter } = conversion;
      if (letter === '%') return '%';
      if (letter.endsWith(')T')) {
        const seconds = values[next] ? Number(nextNumber()) : -1;
        const zone = parseTz(env.get('TZ') ?? '') ?? 'UTC';
        return formatText(
          strftime(letter.slice(1, -2) || '%X', seconds < 0 ? context.now() : seconds * 1000, zone),
          conversion,
        );
      }
      if (!/[sbcq]/.test(letter)) return formatNumber(nextNumber(), conversion);
      const text = toBytes(values[next++] ?? '');
      if (letter === 'b') return formatText(text.replace(ECHO_ESCAPE, escapeBytes), conversion);
      return formatText(
        letter === 'c' ? text.slice(0, 1) : letter === 'q' ? backslashQuote(text) : text,
        conversion,
      );
    }

    // The format is used again for as long as it takes values and some are left.
    do {
      output += toBytes(format).replace(FORMAT_TOKEN, (token, ...captures) =>
        token.startsWith('%')
          ? convert(toConversion(captures, () => Number(nextNumber())))
          : escapeBytes(token),
      );
      enforceLimit(context.limits, 'outputBytes', output.length);
    } while (next > 0 && next < values.length);

    const [, name, subscript] = /^(\w+)(?:\[(.*)\])?$/s.exec(get('v') ?? '') ?? [];
    if (name) await assignShellVariable?.(name, fromBytes(output), subscript);
    return { ...bytesResult(name ? '' : output), stderr, exitCode: stderr ? 1 : 0 };
  });

function parseNumber(text: string): number | bigint {
  const [, sign, digits] = /^\s*([+-]?)(0x[\da-f]+|\d+)$/i.exec(text) ?? [];
  if (!digits) return Number(text);
  if (/^0\d*[89]/.test(digits)) return Number.NaN;
  return BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n);
}

function backslashQuote(text: string): string {
  if (/[\n\t]/.test(text))
    return `$'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t')}'`;
  return text.replace(/[ !"$&'()*,;<>?[\\\]^`{|}]|^[#~]/g, '\\$&') || "''";
}
