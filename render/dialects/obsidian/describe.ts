/** What one file of a vault is: a note, an attachment, or something that stays back. */

import { posix } from 'node:path';
import { addressToOutput } from '../../site/addresses.js';
import { describeCommon, isMarkdown, readSourcePage, type SourcePage } from '../../site/metadata.js';
import { HOME } from '../../site/page.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { BACKUP_ENDING } from '../../site/visibility.js';
import { asList, asText } from '../../text/data/data.js';
import { decodeText } from '../../text/encoding.js';
import { withoutExtension } from '../../text/urls.js';
import { splitComments, withoutComments } from './comments.js';
import type { VaultStructure } from './config.js';
import { findMentions, findNameEndings } from './mentions.js';
import { asPlainProperties, listTexts } from './properties.js';
import {
  holdsMentions,
  isNeverPublished,
  isUnsearched,
  judgeFile,
  judgeNote,
  type Note,
} from './selection.js';

const HTML_COMMENT = /<!--[\s\S]*?-->/g;

export async function describe(file: SourceFile, structure: VaultStructure): Promise<Described<Note>> {
  const { path } = file;
  if (isNeverPublished(path.replace(BACKUP_ENDING, ''), structure))
    return holdsMentions(path) ? { pages: [{ ...(await describePrivate(file)), isWithheld: true }] } : {};
  if (!isMarkdown(path)) {
    const attachment = judgeFile(path, structure);
    return attachment ? { files: [attachment] } : {};
  }
  const source = await readSourcePage(file);
  const verdict = judgeNote(source, structure);
  if (!verdict.isWithheld && !verdict.doubt) return { pages: [describeNote(source, structure)] };
  return { pages: [{ ...(await describePrivate(file)), ...verdict }] };
}

/** All that counts of a source that stays back is which files it names. Its text need not be well formed. */
async function describePrivate({ path, read, size, limits }: SourceFile): Promise<Note> {
  const text = size > limits.pageBytes ? '' : decodeText(await read(), path, () => {});
  return {
    source: path,
    output: ownOutput(path),
    title: '',
    isBundle: isBundle(path),
    linkedNames: findMentions(text).links,
    privateMentions: findNameEndings(text),
  };
}

function describeNote(source: SourcePage, structure: VaultStructure): Note {
  const { path, head, body } = source;
  const values = asPlainProperties(source.values);
  const { shown, comments } = splitComments(body.text);
  const mentions = findMentions(shown.replace(HTML_COMMENT, ''));
  const ofProperties = findMentions(listTexts(source.values).map(withoutComments).join('\n\n'));
  const unshown = [...splitComments(head.text).comments, ...comments, ...(shown.match(HTML_COMMENT) ?? [])];

  const own = ownOutput(path);
  const permalink = asText(values.permalink);
  const output = (permalink && addressToOutput(permalink)) || own;
  const tags = asList(values.tags ?? values.tag, /[,\s]+/).map((tag) => tag.replace(/^#/, ''));
  return {
    ...describeCommon({ ...source, values }, structure.timeZone),
    output,
    title: asText(values.title) ?? posix.parse(path).name,
    isBundle: isBundle(path),
    leftOutOf: isUnsearched(path, structure) ? ['search'] : undefined,
    nicknames: asList(values.aliases ?? values.alias),
    aliases: output === own ? [] : [own],
    terms: { tags: [...new Set([...tags, ...mentions.tags])] },
    linkedNames: [...new Set([...mentions.links, ...ofProperties.links])],
    privateMentions: findNameEndings(unshown.join('\n')),
  };
}

const ownOutput = (path: string): string =>
  posix.join(withoutExtension(path).replace(/(^|\/)index$/, ''), HOME);

const isBundle = (path: string): boolean => path.endsWith('/index.md');
