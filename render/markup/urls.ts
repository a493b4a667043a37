/** Between the names of outputs and sources, such as `notes/a b/index.html`, and URLs. */
import { posix } from 'node:path';

/** Whether a segment begins with a dot. Such paths are never served or exported. */
export const isHidden = (name: string): boolean => /(^|\/)\./.test(name.replace(/^\.well-known\//, ''));

/** The result is safe in any attribute and any header. */
export const encodePath = (path: string): string =>
  path.replace(/[^\w\-./~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));

/** Undefined if the escapes are not UTF-8. */
export function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path).normalize('NFC');
  } catch {
    return undefined;
  }
}

/** An output's address from the site's root, with no leading slash: `a/index.html` is at `a/`. */
export const urlOf = (name: string): string => encodePath(name.replace(/(^|\/)index\.html$/, '$1'));

/** The way from an output up to the site's root: `.`, `..`, `../..` and so on. */
export const rootOf = (name: string): string => '../'.repeat(name.split('/').length - 1).slice(0, -1) || '.';

/** A link from the output `from` to an address from the site's root. */
export function linkFrom(from: string, url: string): string {
  const here = encodePath(folderOf(from));
  let shared = 0;
  for (let at = 0; at < here.length && here[at] === url[at]; at++) if (here[at] === '/') shared = at + 1;
  return here.slice(shared).replace(/[^/]+/g, '..') + url.slice(shared) || './';
}

/** The folder of a path, as a prefix: empty, or ending in a slash. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export interface LocalLink {
  /** Decoded, and from the site's root. It ends in a slash if the link did. */
  path: string;
  /** The query and fragment, as typed. */
  suffix: string;
}

/** Where a link in the file `from` leads, unless it is to another site or within the page. */
export function localLink(from: string, href: string): LocalLink | undefined {
  if (/^([a-z][a-z\d+.-]*:|\/\/|[#?]|$)/i.test(href)) return undefined;
  const cut = href.search(/[#?]|$/);
  const typed = href.slice(0, cut);
  const decoded = decodePath(typed) ?? typed;
  const path = posix.normalize(decoded.startsWith('/') ? `.${decoded}` : `./${folderOf(from)}${decoded}`);
  if (path === '..' || path.startsWith('../')) return undefined;
  return { path: path === '.' || path === './' ? '' : path, suffix: href.slice(cut) };
}

export function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^\s?#]+$/i.test(text) && URL.canParse(text);
}
