/** Conversions between URLs and the names of sources and outputs, such as `notes/a b/index.html`. */
import { posix } from 'node:path';

/** Whether a segment begins with a dot. Such paths are never served or exported. */
export const isHidden = (name: string): boolean => /(^|\/)\./.test(name.replace(/^\.well-known\//, ''));

/** Percent-encodes a path. The result is safe in any attribute and any header. */
export const encodePath = (path: string): string =>
  path.replace(/[^\w\-./~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));

/** Percent-decodes a path into NFC. Undefined if the escapes are not UTF-8. */
export function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path).normalize('NFC');
  } catch {
    return undefined;
  }
}

/** An output's address from the site's root, with no leading slash: `a/index.html` is at `a/`. */
export const outputUrl = (name: string): string => encodePath(name.replace(/(^|\/)index\.html$/, '$1'));

/** The relative path from an output to the site's root: `.`, `..`, `../..` and so on. */
export const pathToRoot = (name: string): string =>
  '../'.repeat(name.split('/').length - 1).slice(0, -1) || '.';

/** The relative link from the output `from` to a URL that is given from the site's root. */
export function relativeUrl(from: string, url: string): string {
  const here = encodePath(parentFolder(from));
  let shared = 0;
  for (let at = 0; at < here.length && here[at] === url[at]; at++) if (here[at] === '/') shared = at + 1;
  return here.slice(shared).replace(/[^/]+/g, '..') + url.slice(shared) || './';
}

/** The folder of a path, as a prefix: empty, or ending in a slash. */
export const parentFolder = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** The folder that holds a folder. Both are prefixes. */
export const folderAbove = (folder: string): string => parentFolder(folder.slice(0, -1));

export const withoutExtension = (path: string): string => path.replace(/\.[^./]*$/, '');

/** Every folder above a path, from the top, each with its slash. */
export const parentFolders = (path: string): string[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));

export interface LocalLink {
  /** Decoded, and from the site's root. It ends in a slash if the link did. */
  path: string;
  /** The query and fragment, as typed. */
  suffix: string;
}

/** Where a link in the file `from` leads, unless it is to another site or within the page. */
export function parseLocalLink(from: string, href: string): LocalLink | undefined {
  if (/^([a-z][a-z\d+.-]*:|\/\/|[#?]|$)/i.test(href)) return undefined;
  const cut = href.search(/[#?]|$/);
  const raw = href.slice(0, cut);
  const decoded = decodePath(raw) ?? raw;
  const path = posix.normalize(decoded.startsWith('/') ? `.${decoded}` : `./${parentFolder(from)}${decoded}`);
  if (path === '..' || path.startsWith('../')) return undefined;
  return { path: path === '.' || path === './' ? '' : path, suffix: href.slice(cut) };
}

/** A folder that a setting names, as a prefix within the site. */
export const asFolder = (path: string): string => posix.join('/', path, '/').slice(1).normalize('NFC');

export const isAbsoluteUrl = (url: string): boolean => /^(\w+:|\/\/)/.test(url);

export function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^\s?#]+$/i.test(text) && URL.canParse(text);
}
