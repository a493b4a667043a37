/** Lets the main thread answer made-up addresses, which would otherwise each take a worker. */

import { crc32 } from 'node:zlib';
import { bisect } from '../../common/bisect.js';
import { type HeaderRule, matchHeaders } from '../site/headers-file.js';
import { RedirectTable } from '../site/redirect-table.js';
import { isRedirection, type Redirect } from '../site/redirects-file.js';
import { canonicalPath, type RequestPath } from './snapshot.js';

/** All that a site may answer to. */
export interface AddressBook {
  /** The sorted `stemHash` of every output. */
  stems: Uint32Array;
  /** Folders in which there are outputs that are not listed. */
  openFolders: string[];
  redirects: Redirect[];
  headers: HeaderRule[];
  maxDepth: number;
}

/** The same for every path at which the router could find an output. */
export const stemHash = (path: string): number =>
  crc32(path.toLowerCase().replace(/^\/|(\/|\.html?|index)+$/g, ''));

export class MissingPaths {
  readonly #book: AddressBook;
  readonly #redirects: RedirectTable;

  constructor(book: AddressBook) {
    this.#book = book;
    this.#redirects = new RedirectTable(book.redirects);
  }

  /** For a path at which the site has nothing, a key that all paths with the same answer share. */
  classify({ decoded, raw }: RequestPath): string | undefined {
    const { stems, openFolders, headers, maxDepth } = this.#book;
    // Long runs of slashes would make the patterns slow.
    if (decoded.includes('//') || decoded.length > 512) return undefined;
    const hash = stemHash(decoded);
    if (
      stems[bisect(stems, (each) => each < hash)] === hash ||
      openFolders.some((folder) => `${decoded}/`.startsWith(folder, 1))
    )
      return undefined;
    const rules = this.#redirects.match(raw).map(({ rule }) => rule);
    if (rules.some(({ status, to }) => isRedirection(status) || /:\w/.test(to))) return undefined;
    const changes = headers.length > 0 ? JSON.stringify(matchHeaders(headers, canonicalPath(decoded))) : '';
    return `${Math.min(decoded.split('/').length, maxDepth + 1)} ${rules.map(({ line }) => line)} ${changes}`;
  }
}
