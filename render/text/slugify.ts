/** By mode, what Jekyll's `slugify` turns into a hyphen. */
const SEPARATORS = new Map([
  ['raw', /\s+/g],
  ['pretty', /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu],
  ['ascii', /[^A-Za-z\d]+/g],
]);

export function slugify(text: string, mode = '', { keepsCase = false } = {}): string {
  const letters = mode === 'latin' ? text.normalize('NFD').replace(/\p{M}/gu, '') : text;
  const slug =
    mode === 'none'
      ? text
      : letters.replace(SEPARATORS.get(mode) ?? /[^\p{M}\p{L}\p{Nd}]+/gu, '-').replace(/^-|-$/g, '');
  return keepsCase ? slug : slug.toLowerCase();
}

export const capitalise = (text: string): string => text.replace(/^./u, (letter) => letter.toUpperCase());

/** Makes a term into the name of its folder. */
export const urlize = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, '-')
    .replace(/[^\p{L}\p{M}\p{N}_./#+~@-]/gu, '');
