/** HTML, XML and CSS can name their own encoding near their start. */

const SEARCHED_LENGTH = 8192;
const DECLARATION =
  /^(\s*<\?xml\b[^<>]*?encoding=["']|@charset "|(?=\s*<)(?:(?!<body\b|<meta\b[^<>]*charset\s*=).)*<meta\b[^<>]*?charset\s*=\s*["']?)([\w.:-]+)/is;

/** The encoding that a file says it has, if it says. */
export const findDeclaredEncoding = (bytes: Buffer): string | undefined =>
  DECLARATION.exec(bytes.toString('latin1', 0, SEARCHED_LENGTH))?.[2]?.toLowerCase();

/** Every rendered output is UTF-8, whatever the template that it came from was saved in, and must say so. */
export function declareUtf8(text: string): string {
  const [whole, before, name = 'utf-8'] = DECLARATION.exec(text.slice(0, SEARCHED_LENGTH)) ?? [];
  return /^utf-?8$/i.test(name) ? text : `${before}utf-8${text.slice(whole?.length)}`;
}
