import { iconv } from '../../common/iconv.js';

/**
 * For each code page, the bytes of its everyday characters. Names are too short for a statistical detector, but Western
 * text rarely fits these. Korean's range lies within Chinese's, so it takes several characters to tell.
 */
const EVERYDAY: [encoding: string, character: string, fewest: number][] = [
  ['euc-kr', '[\xb0-\xc8][\xa1-\xfe]', 6],
  ['shift_jis', '[\x88-\x98][\x40-\xfc]|\x82[\x9f-\xf1]|\x83[\x40-\x96]|\x81[\x40-\x7a]', 1],
  ['gbk', '[\xa1\xa3\xb0-\xd7][\xa1-\xfe]', 1],
  ['big5', '[\xa4-\xc6][\x40-\x7e\xa1-\xfe]', 1],
  ['cp866', '[\x80-\xaf\xe0-\xf1]', 3],
];

/** Guesses the code page of a zip's file names, from all of those that are not UTF-8. */
export function guessNameEncoding(names: Buffer[]): string {
  const bytes = Buffer.concat(names.flatMap((name) => [name, Buffer.from('/')]));
  const fits = EVERYDAY.filter(([encoding, character, fewest]) => {
    if (/[\x80-\xff]/.test(bytes.toString('latin1').replace(new RegExp(character, 'g'), ''))) return false;
    const text = iconv().decode(bytes, encoding);
    // A lone character among Latin letters is an accent, as in "Größe", that happens to be valid in another code page.
    const lone =
      text.match(/(?<=[A-Za-z])\P{ASCII}{1,2}(?=[A-Za-z./])|(?<!\P{ASCII})\P{ASCII}(?=[a-z])/gu)?.join('')
        .length ?? 0;
    const all = text.match(/\P{ASCII}/gu)?.length ?? 0;
    return all >= fewest && lone * 2 < all;
  });
  return fits[0]?.[0] ?? 'cp437';
}
