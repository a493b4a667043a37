import { posix } from 'node:path';
import { parentFolder } from '../../text/urls.js';
import { fileStem, isIndexSource, isReadme } from './addresses.js';

/** A title from a file's name: `2024-05-01-first-light.md` is "First light". A single word may be code, and keeps its case. */
export function titleFromPath(path: string): string {
  const folder = posix.basename(parentFolder(path));
  const name = isIndexSource(path) || (folder && isReadme(path)) ? folder || 'Home' : fileStem(path);
  const words = name
    .replace(/^\d{4}-\d\d-\d\d[-_ ]+(?=\S)/, '')
    .replace(/(?<=[^\d_-])[-_]+(?=[^_-])|(?<=\d)[-_]+(?=[^\d_-])/g, ' ');
  return words === name ? name : words.replace(/^\p{Ll}(?=\p{Ll}*( |$))/u, (letter) => letter.toUpperCase());
}
