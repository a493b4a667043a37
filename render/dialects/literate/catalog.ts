import { type Diagnostic, exceeded, type Survey, warning } from '../../engine/dialect.js';
import { bracketed, type Fragment, fragmentsIn, gather } from '../../markup/code/docket.js';
import { kindByName } from '../../markup/code/languages.js';
import { classify } from '../../markup/code/lines.js';
import { decodeText, isBinary } from '../../markup/text.js';
import { folderOf, localLink } from '../../markup/urls.js';
import type { Selection } from './options.js';
import { isCandidate, isMinified, isReadme, kindOf } from './selection.js';

interface Facts {
  path: string;
  shownAs?: 'code' | 'markdown';
  images?: string[];
  fragments?: Fragment[];
  diagnostics: Diagnostic[];
}

export interface Folder {
  folders: string[];
  files: string[];
  readme?: string;
}

export interface Catalog {
  shown: Map<string, 'code' | 'markdown'>;
  /** By prefix: empty, or ending in a slash. */
  folders: Map<string, Folder>;
  /** Those that prose refers to. No other binary file is served. */
  images: Set<string>;
  sections: Map<string, Fragment[]>;
  diagnostics: Diagnostic[];
}

const IMAGE = /(?:\]\(|\]: +|src=["'])([^\s"'()<>[\]]{1,500}\.(?:png|jpe?g|gif|svg|webp|avif))\b/gi;

export const catalogSurvey: Survey<Selection, Facts, Catalog> = {
  name: 'literate/catalog',
  matches: isCandidate,

  async fact({ path, size, read }, selection, limits) {
    if (size > limits.pageBytes) {
      const message = `left out: ${exceeded(limits, 'pageBytes').message}`;
      return { path, diagnostics: kindByName(path) ? [warning(message, { path })] : [] };
    }
    const bytes = await read();
    const diagnostics: Diagnostic[] = [];
    const text = isBinary(bytes) ? undefined : decodeText(bytes, path, (each) => diagnostics.push(each));
    const kind = text === undefined ? undefined : kindOf(path, text, selection);
    if (text === undefined || !kind || (kind !== 'markdown' && isMinified(text)))
      return { path, diagnostics: [] };

    const images = Array.from(text.matchAll(IMAGE)).flatMap(
      ([, href = '']) => localLink(path, href)?.path ?? [],
    );
    if (kind === 'markdown') return { path, shownAs: kind, images, diagnostics };
    // Highlighting is slow, so it is done here only for a file that may open a docket section.
    const header = new RegExp(`^[^\\w\\n]{1,80}${bracketed(selection.brackets).source}[^\\w\\n]{0,8}$`, 'm');
    const fragments = header.test(text) ? fragmentsIn(path, classify(text, kind), selection.brackets) : [];
    return { path, shownAs: 'code', images, fragments, diagnostics };
  },

  collect(facts) {
    const shown: Catalog['shown'] = new Map();
    const folders = new Map<string, Folder>([['', { folders: [], files: [] }]]);
    const folderAt = (prefix: string): Folder => {
      const folder = folders.get(prefix) ?? { folders: [], files: [] };
      if (!folders.has(prefix)) folderAt(folderOf(prefix.slice(0, -1))).folders.push(prefix);
      folders.set(prefix, folder);
      return folder;
    };
    for (const { path, shownAs } of facts) {
      if (!shownAs) continue;
      const folder = folderAt(folderOf(path));
      shown.set(path, shownAs);
      if (isReadme(path) && !folder.readme) folder.readme = path;
      else folder.files.push(path);
    }
    return {
      shown,
      folders,
      images: new Set(facts.flatMap(({ images = [] }) => images)),
      sections: gather(facts.flatMap(({ fragments = [] }) => fragments)),
      diagnostics: facts.flatMap(({ diagnostics }) => diagnostics),
    };
  },
};
