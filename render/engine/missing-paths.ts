/** Lets the main thread answer requests for missing paths, each of which would otherwise take a worker. */

import { crc32 } from 'node:zlib';
import { bisect } from '../../common/bisect.js';
import { type HeaderRule, matchHeaders } from '../site/headers-file.js';
import { RedirectTable } from '../site/redirect-table.js';
import { isRedirection, type Redirect } from '../site/redirects-file.js';
import { canonicalPath, type RequestPath } from './snapshot.js';

/** Every address at which a site may have something. */
export interface SiteAddresses {
  /** The sorted `stemHash` of every output. */
  stems: Uint32Array;
  /** Folders in which there are outputs that are not listed. */
  unlistedFolders: string[];
  redirects: Redirect[];
  headers: HeaderRule[];
  maxDepth: number;
}

/** Matches all but the `a` of `/a`, `/a/`, `/a.html` and `/a/index.htm`. */
const AROUND_STEM = /^\/|(\/|\.html?|index)+$/g;

/** Hashes a path so that all the paths that could lead to one output have the same hash. */
export const stemHash = (path: string): number => crc32(path.toLowerCase().replace(AROUND_STEM, ''));

export class MissingPaths {
  readonly #addresses: SiteAddresses;
  readonly #redirects: RedirectTable;

  constructor(addresses: SiteAddresses) {
    this.#addresses = addresses;
    this.#redirects = new RedirectTable(addresses.redirects);
  }

  /** Returns a key that all missing paths with the same response share, or undefined if the path may exist. */
  classify({ decoded, raw }: RequestPath): string | undefined {
    const { stems, unlistedFolders, headers, maxDepth } = this.#addresses;
    // Long runs of slashes would make the patterns slow.
    if (decoded.includes('//') || decoded.length > 512) return undefined;
    const hash = stemHash(decoded);
    if (stems[bisect(stems, (each) => each < hash)] === hash) return undefined;
    if (unlistedFolders.some((folder) => `${decoded}/`.startsWith(folder, 1))) return undefined;
    const rules = this.#redirects.match(raw).map(({ rule }) => rule);
    if (rules.some(({ status, to }) => isRedirection(status) || /:\w/.test(to))) return undefined;
    const changes = headers.length > 0 ? JSON.stringify(matchHeaders(headers, canonicalPath(decoded))) : '';
    const depth = Math.min(decoded.split('/').length, maxDepth + 1);
    return `${depth} ${rules.map(({ order }) => order)} ${changes}`;
  }
}
