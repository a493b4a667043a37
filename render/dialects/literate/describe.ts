/** Which page, if any, each file of a repository gets. */

import { limitError } from '../../../common/limits.js';
import { type Diagnostic, warning } from '../../../common/problem.js';
import { type Fragment, findFragments, referencePattern } from '../../markup/code/docket.js';
import { formatByName } from '../../markup/code/languages.js';
import { classify } from '../../markup/code/lines.js';
import { describeCommon, isDraft, readSourcePage } from '../../site/metadata.js';
import type { Page } from '../../site/page.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { asText } from '../../text/data/data.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { parseLocalLink } from '../../text/urls.js';
import { pageName, rawName } from './addresses.js';
import type { LiterateConfig } from './config.js';
import { detectFormat, isCandidate, isMinified } from './selection.js';

export interface LiteratePage extends Page {
  kind: 'code' | 'article' | 'folder' | 'files' | 'joined' | 'docket';
  /** The parts of docket's sections that its source has. */
  fragments?: Fragment[];
}

type Structure = LiterateConfig['structure'];

export const IMAGE_FILE = /\.(png|jpe?g|gif|svg|webp|avif)$/i;
/** A picture's address after `](`, `]: ` or `src=`. */
const IMAGE_LINK = /(?:\]\(|\]: +|src=["'])([^\s"'()<>[\]]{1,500}\.(?:png|jpe?g|gif|svg|webp|avif))\b/gi;

/** Of the binary files, only the pictures that prose refers to are served. */
export async function describe(file: SourceFile, structure: Structure): Promise<Described<LiteratePage>> {
  const { path } = file;
  const asItIs = { source: path, output: path };
  if (path === structure.css) return { files: [asItIs] };
  const page = isCandidate(path, structure) ? await describePage(file, structure) : undefined;
  const raw = page ? [{ source: path, output: rawName(path), isSourceText: true }] : [];
  const picture = IMAGE_FILE.test(path) ? [{ ...asItIs, needsMention: path !== structure.logo }] : [];
  return { pages: page && [page], files: [...raw, ...picture] };
}

async function describePage(file: SourceFile, structure: Structure): Promise<LiteratePage | undefined> {
  const { path, size, limits, report } = file;
  if (size > limits.pageBytes) {
    if (formatByName(path)) report(warning(`left out: ${limitError(limits, 'pageBytes').message}`, { path }));
    return undefined;
  }
  const bytes = await file.read();
  if (isBinary(bytes)) return undefined;
  const encodingWarnings: Diagnostic[] = [];
  const text = decodeText(bytes, path, (each) => encodingWarnings.push(each));
  const format = detectFormat(path, text, structure);
  if (!format || (format !== 'markdown' && isMinified(text))) return undefined;

  const linkedPaths = Array.from(text.matchAll(IMAGE_LINK)).flatMap(
    ([, href = '']) => parseLocalLink(path, href)?.path ?? [],
  );
  const page = { source: path, output: pageName(path), title: path, linkedPaths };
  if (format === 'markdown') {
    const source = await readSourcePage({ path, report, read: async () => bytes });
    const title = asText(source.values.title) ?? path;
    return {
      ...describeCommon(source, structure.timeZone),
      ...page,
      title,
      kind: 'article',
      isWithheld: isDraft(source),
    };
  }
  for (const each of encodingWarnings) report(each);
  // Highlighting is slow, so it is done here only for a file that may open a docket section.
  const { brackets } = structure;
  const header = new RegExp(`^[^\\w\\n]{1,80}${referencePattern(brackets).source}[^\\w\\n]{0,8}$`, 'm');
  const fragments = header.test(text) ? findFragments(path, classify(text, format), brackets) : undefined;
  return { ...page, kind: 'code', fragments };
}
