import { isUtf8 } from 'node:buffer';
import iconvLite from 'iconv-lite';
import { bytesResult, command, orStdin, readBytes, readInput } from './command.js';
import { parseOptions } from './options.js';

const VARIABLE = /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/g;

export const envsubst = command('envsubst', async (args, context) => {
  const [only] = parseOptions(args, '').operands;
  const allowed =
    only === undefined
      ? undefined
      : Array.from(only.matchAll(VARIABLE), ([, bare, braced]) => bare ?? braced);
  const exported = new Map(Object.entries(context.exportedEnv ?? {}));
  return (await readInput(context)).replace(VARIABLE, (raw, bare, braced) =>
    allowed?.includes(bare ?? braced) === false ? raw : (exported.get(bare ?? braced) ?? ''),
  );
});

/** Transliterations that Unicode's decompositions do not give. */
const ASCII_FORMS = new Map(
  `ßss æae ÆAE œoe ŒOE øo ØO đd ĐD ðd ÐD þth ÞTH łl ŁL ıi ‘' ’' “" ”" „,, –- —-- «<< »>> ©(C) ®(R) ™(TM) €EUR £GBP ×x •o ·.`
    .split(' ')
    .map((pair) => [pair[0], pair.slice(1)]),
);

export const iconv = command('iconv', async (args, context) => {
  const { operands, has, get } = parseOptions(args, 'f:t:cs', {
    long: { 'from-code': 'f', 'to-code': 't', silent: 's' },
  });
  const [from, to] = ['f', 't'].map((letter) => {
    const name = get(letter)?.replace(/\/\/.*/, '') || 'utf-8';
    if (!iconvLite.encodingExists(name)) throw new Error(`the encoding ${name} is not supported`);
    return name;
  }) as [string, string];
  const canEncode = (text: string): boolean => iconvLite.decode(iconvLite.encode(text, to), to) === text;

  let text = '';
  for (const file of orStdin(operands)) {
    const bytes = Buffer.from(await readBytes(context, file), 'latin1');
    // The site's own text files are already UTF-8 by the time that a script reads them.
    text += iconvLite.decode(bytes, file !== '-' && isUtf8(bytes) ? 'utf-8' : from);
  }
  const converted = text.replace(/\P{ASCII}/gu, (character) => {
    if (character !== '\ufffd' && canEncode(character)) return character;
    if (/\/\/TRANSLIT/i.test(get('t') ?? '')) {
      const plain = ASCII_FORMS.get(character) ?? character.normalize('NFKD').replace(/\p{M}/gu, '');
      return canEncode(plain) ? plain : '?';
    }
    if (has('c') || /\/\/IGNORE/i.test(get('t') ?? '')) return '';
    throw new Error(`cannot convert ${character} to ${to}`);
  });
  return bytesResult(iconvLite.encode(converted, to).toString('latin1'));
});
