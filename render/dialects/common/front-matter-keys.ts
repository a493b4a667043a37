/** Front matter that means the same in every dialect. */

import type { Fields } from '../../text/data/fields.js';
import { asText, isFalse, isTrue } from '../../text/data/fields.js';
import { decodePath, isHidden } from '../../text/urls.js';

/** The output name for an address. `a/b.html` is that file, and any other address is a folder's `index.html`. */
export function addressToOutput(address: string): string | undefined {
  const path = (decodePath(address) ?? address)
    .split('/')
    .filter((name) => name !== '' && name !== '.')
    .join('/');
  if (isHidden(path) || /^[a-z]+:\/\/|[\\\p{Cc}]/iu.test(address) || /[\\\p{Cc}]/u.test(path))
    return undefined;
  return /\.html?$/i.test(path) ? path : `${path}${path && '/'}index.html`;
}

export const DRAFTS_FOLDER = /(^|\/)_drafts\//;

/** Each of these is some generator's way to say it. */
export const isDraft = (path: string, values: Fields): boolean =>
  DRAFTS_FOLDER.test(path) ||
  isTrue(values.draft) ||
  isFalse(values.published) ||
  isFalse(values.publish) ||
  /^draft$/i.test(asText(values.status) ?? '');
