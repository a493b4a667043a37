import type { Diagnostic } from '../../../../common/problem.js';
import type { MetadataIndex } from '../../../contract/metadata-index.js';
import { addressConflict } from '../../../site/failures.js';
import { createVisibilityTest } from '../../../site/hiding-rules.js';
import type { Redirect } from '../../../site/redirects-file.js';
import { parseDateComments } from '../../../text/data/date-comments.js';
import { decodeText } from '../../../text/encoding.js';
import { findComments, htmlToText } from '../../../text/html.js';
import { isHidden } from '../../../text/urls.js';

export interface PageMetadata {
  source: string;
  name: string;
  title: string;
  created?: number;
}

export interface Catalog {
  /** The pages, by output name. */
  pages: Map<string, PageMetadata>;
  /** The dated pages, newest first. */
  dated: PageMetadata[];
  diagnostics: Diagnostic[];
}

export function splitTitle(text: string): { title: string; body: string } {
  const end = text.search(/\n|$/);
  return { title: text.slice(0, end), body: text.slice(end + 1) };
}

export const catalogIndex: MetadataIndex<
  { timeZone: string; hiding: Redirect[] },
  { page: PageMetadata; diagnostics: Diagnostic[] },
  Catalog
> = {
  name: 'unk/catalog',
  matches: (path) => path.startsWith('I/') && !isHidden(path),

  async extract({ path, read }, { timeZone }) {
    const diagnostics: Diagnostic[] = [];
    const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
    const text = decodeText(await read(), path, report);
    const { created } = parseDateComments([...findComments(text, 1)], { path, timeZone }, report);
    const name = `${path.slice('I/'.length).replace(/\.[^./]*$/, '')}.htm`;
    return {
      page: { source: path, name, title: htmlToText(splitTitle(text).title) || name, created },
      diagnostics,
    };
  },

  collect(metadata, { hiding }) {
    const pages: Catalog['pages'] = new Map();
    const diagnostics = metadata.flatMap((extract) => extract.diagnostics);
    for (const { page } of metadata) {
      const rival = pages.get(page.name);
      const name = rival ? `${page.source.slice('I/'.length)}.htm` : page.name;
      if (rival) diagnostics.push(addressConflict(page.name, rival.source, page.source, name));
      pages.set(name, { ...page, name });
    }
    const isVisible = createVisibilityTest(hiding);
    const dated = [...pages.values()].filter(({ name, created }) => created !== undefined && isVisible(name));
    return {
      pages,
      diagnostics,
      dated: dated.sort((a, b) => (b.created as number) - (a.created as number)),
    };
  },
};
