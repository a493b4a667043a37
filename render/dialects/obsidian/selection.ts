/** What a vault keeps back. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { DRAFTS_FOLDER, isMarkdown, type SourcePage } from '../../site/metadata.js';
import type { Page, StaticFile } from '../../site/page.js';
import type { Arranging, Described } from '../../site/reader.js';
import type { Table } from '../../text/data/data.js';
import { asBoolean, asText, isTrue, textOf } from '../../text/data/data.js';
import { findKeyLine } from '../../text/data/parse.js';
import { isHidden } from '../../text/urls.js';
import { blankCode } from './comments.js';
import type { VaultConfig, VaultStructure } from './config.js';
import { createNameTest } from './mentions.js';

export interface Note extends Page {
  /** What may name a file, in the text that is not published. See `findNameEndings`. */
  privateMentions?: string[];
  /** True for an Excalidraw drawing that is kept back. */
  isDrawing?: boolean;
}

const TRASH = '.trash/';
/** Canvases, bases and plugins' documents, which hold the text of notes and the names of files. */
const DOCUMENT = /\.(canvas|base|excalidraw|excalidrawlib|loom)$/i;
/** The earlier versions that Edit History keeps, and the notes that Meld Encrypt locks. */
const PLUGIN_STORE = /\.(edtz|mdenc|encrypted)$/i;
/** The picture that Excalidraw saves beside a drawing. */
const DRAWING_EXPORT = /\.excalidraw(\.light|\.dark)?\.(svg|png)$/i;
/** A line that was meant as the property, such as one whose `---` is mistyped. */
const STRAY_REFUSAL = /^[ \t]*["']?publish["']?[ \t]*[:=]+[ \t]*["']?(false|no)\b/im;

const isWithin = (folders: string[], path: string): boolean =>
  folders.some((folder) => `${path}/`.toLowerCase().startsWith(folder.toLowerCase()));

/** Deleted notes are read, since the files that only they mention stay back. */
export const selects = (path: string): boolean =>
  !isHidden(path) || (path.startsWith(TRASH) && holdsMentions(path));

export const holdsMentions = (path: string): boolean => isMarkdown(path) || DOCUMENT.test(path);

/** Whether a source stays back whatever it says. */
export const isNeverPublished = (path: string, { toolFolders }: VaultStructure): boolean =>
  path.startsWith(TRASH) || DOCUMENT.test(path) || PLUGIN_STORE.test(path) || isWithin(toolFolders, path);

/** Undefined for a file that stays back even if a published note links to it. */
export function judgeFile(path: string, structure: VaultStructure): StaticFile | undefined {
  if (isWithin(structure.excluded, path)) return undefined;
  const needsMention = !isSelectedByFolder(path, structure) || DRAWING_EXPORT.test(path);
  return { source: path, output: path, ...(needsMention && { needsMention }) };
}

const isSelectedByFolder = (path: string, { included, excluded, isOptIn }: VaultStructure): boolean =>
  !isWithin(excluded, path) && (!isOptIn || isWithin(included, path));

type Verdict = Pick<Note, 'isWithheld' | 'doubt' | 'isDrawing'>;

/** A note's own `publish` wins over its folder, as in Obsidian Publish. */
export function judgeNote(note: SourcePage, structure: VaultStructure): Verdict {
  const { path, values, head, body, error } = note;
  const doubt = (message: string, line?: number): Verdict => ({ doubt: { message, location: { line } } });
  const publish = asBoolean(values.publish) ?? asBoolean(values['dg-publish']);
  if (publish !== undefined) return { isWithheld: !publish };
  if (!isSelectedByFolder(path, structure)) return { isWithheld: true };
  if (error) return doubt('the properties cannot be read', error.line);
  if (asText(values.publish) || (Array.isArray(values.publish) && values.publish.length > 0))
    return doubt('publish is neither true nor false', findKeyLine(head, 'publish'));
  if ('excalidraw-plugin' in values || /\.excalidraw\.md$/i.test(path))
    return { isWithheld: true, isDrawing: true };
  // Obsidian has no drafts, but Quartz and other publishers of vaults do.
  const draftKey = findDraftKey(values);
  if (draftKey || DRAFTS_FOLDER.test(path))
    return doubt(
      'the note is a draft, and has no "publish: true"',
      draftKey ? findKeyLine(head, draftKey) : undefined,
    );
  const texts = [head.text, body.text].filter((text) => STRAY_REFUSAL.test(text));
  if (texts.some((text) => STRAY_REFUSAL.test(blankCode(text))))
    return doubt('the note has "publish: false", but not as one of its properties');
  return {};
}

/** In Obsidian only `false` clears a checkbox. Any other `published` is text, such as the date of a clipped page. */
function findDraftKey({ draft, status, published }: Table): string | undefined {
  if (isTrue(draft)) return 'draft';
  if (published === false) return 'published';
  return /^draft$/i.test(textOf(status)) ? 'status' : undefined;
}

/** A file that unpublished text names stays back, unless a published note or `lazypress.yaml` names it too. */
export function holdBackAttachments(
  { pages, files }: Required<Described<Note>>,
  { config, report }: Arranging<VaultConfig>,
): Required<Described<Note>> {
  const drawings = pages.filter(({ isDrawing }) => isDrawing);
  if (drawings.length > 0) {
    const message = `Excalidraw drawings are not published (${drawings.length} in all); embed an exported picture`;
    report(warning(message, { path: '.obsidian' }));
  }

  const { logo = '', styles = [], scripts = [] } = config.settings;
  const configured = [logo, ...styles, ...scripts.map(({ path }) => path)].map((path) =>
    path.replace(/^\.?\//, ''),
  );
  const isNamed = createNameTest(pages.flatMap(({ privateMentions = [] }) => privateMentions));
  const judged = files.map((file): StaticFile => {
    if (configured.includes(file.source)) return { ...file, needsMention: false };
    return isNamed(posix.basename(file.source)) ? { ...file, needsMention: true } : file;
  });
  return { pages, files: judged };
}

/** Whether one of Obsidian's "Excluded files" covers a path. They hide a note from search, and not from Publish. */
export const isUnsearched = (path: string, { unsearched }: VaultStructure): boolean =>
  unsearched.some((filter) => {
    const pattern = /^\/(.+)\/$/.exec(filter)?.[1];
    try {
      return pattern
        ? new RegExp(pattern, 'i').test(path)
        : path.toLowerCase().startsWith(filter.toLowerCase());
    } catch {
      // Obsidian also passes over a pattern that is not valid.
      return false;
    }
  });
