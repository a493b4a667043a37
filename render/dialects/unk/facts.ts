import type { Diagnostic, Survey } from '../../engine/dialect.js';
import { datesOfComments } from '../../markup/date-comments.js';
import { rawComments, wordsOf } from '../../markup/html.js';
import { decodeText } from '../../markup/text.js';
import { isHidden } from '../../markup/urls.js';
import { clash } from '../failing.js';

export interface Page {
  source: string;
  name: string;
  title: string;
  created?: number;
}

export interface Catalog {
  /** By output. */
  pages: Map<string, Page | { fault: Diagnostic }>;
  /** Newest first. */
  dated: Page[];
  diagnostics: Diagnostic[];
}

export function splitTitle(text: string): { title: string; body: string } {
  const end = text.search(/\n|$/);
  return { title: text.slice(0, end), body: text.slice(end + 1) };
}

export const catalogSurvey: Survey<{ timeZone: string }, { page: Page; diagnostics: Diagnostic[] }, Catalog> =
  {
    name: 'unk/catalog',
    matches: (path) => path.startsWith('I/') && !isHidden(path),

    async fact({ path, read }, { timeZone }) {
      const diagnostics: Diagnostic[] = [];
      const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
      const text = decodeText(await read(), path, report);
      const { created } = datesOfComments([...rawComments(text, 1)], { path, timeZone }, report);
      const name = `${path.slice('I/'.length).replace(/\.[^./]*$/, '')}.htm`;
      return {
        page: { source: path, name, title: wordsOf(splitTitle(text).title) || name, created },
        diagnostics,
      };
    },

    collect(facts) {
      const pages: Catalog['pages'] = new Map();
      const diagnostics = facts.flatMap((fact) => fact.diagnostics);
      for (const { page } of facts) {
        const rival = pages.get(page.name);
        const fault =
          rival && clash(page.name, 'fault' in rival ? rival.fault.path : rival.source, page.source);
        pages.set(page.name, fault ? { fault } : page);
        if (fault) diagnostics.push(fault);
      }
      const dated = [...pages.values()].filter(
        (page): page is Page => 'source' in page && page.created !== undefined,
      );
      return {
        pages,
        diagnostics,
        dated: dated.sort((a, b) => (b.created as number) - (a.created as number)),
      };
    },
  };
