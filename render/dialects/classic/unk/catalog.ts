import type { Reporter } from '../../../contract/rule.js';
import { isShownBelow } from '../../../site/metadata.js';
import { parseDateComments } from '../../../text/data/date-comments.js';
import { findComments, htmlToText } from '../../../text/html.js';
import type { SourceText } from '../../../text/source-text.js';
import { withoutExtension } from '../../../text/urls.js';
import { type ClassicPage, defineCatalog } from '../catalog.js';

export function splitTitle(text: string): { title: string; body: string } {
  const end = text.search(/\n|$/);
  return { title: text.slice(0, end), body: text.slice(end + 1) };
}

function describePage({ path, text }: SourceText, timeZone: string, report: Reporter): ClassicPage {
  const { published } = parseDateComments([...findComments(text, 1)], { path, timeZone }, report);
  const own = path.slice('I/'.length);
  const output = `${withoutExtension(own)}.htm`;
  const title = htmlToText(splitTitle(text).title) || output;
  return { source: path, output, fallbackOutput: `${own}.htm`, title, published };
}

export const loadCatalog = defineCatalog('unk', (path) => isShownBelow('I/', path), describePage);
