/** What a book keeps back: each file that its summary does not list, and what a preprocessor might have taken out. */

import { posix } from 'node:path';
import type { Page } from '../../site/page.js';
import { asText, type Data, dig, isTrue } from '../../text/data/data.js';
import type { SummaryEntry } from './summary.js';

/** The well-known programs that hide a part of a book. None is run, so a chapter that one would change stays back whole. */
export interface Guards {
  /** mdbook-private, with the start of the names of the chapters that it removes. */
  privatePrefix?: string;
  /** mdbook-hide. */
  hides: boolean;
  /** The name of a program that would encrypt the book. */
  encryptor?: string;
}

export function findGuards(preprocessors: [name: string, settings: Data][], renderers: string[]): Guards {
  const settings = new Map(preprocessors);
  const ofPrivate = settings.get('private');
  return {
    privatePrefix: isTrue(dig(ofPrivate, 'remove'))
      ? (asText(dig(ofPrivate, 'chapter-prefix')) ?? '_')
      : undefined,
    hides: isTrue(dig(settings.get('hide'), 'hide')),
    encryptor: [...settings.keys(), ...renderers].find((name) => /(?<!s)crypt|password/i.test(name)),
  };
}

export function findDoubt(
  path: string,
  text: string,
  { privatePrefix, hides, encryptor }: Guards,
): Page['doubt'] {
  if (encryptor) return { message: `${encryptor} would have encrypted the chapter` };
  if (privatePrefix && (posix.basename(path).startsWith(privatePrefix) || /<!--\s*private\b/.test(text)))
    return { message: 'mdbook-private would have removed the chapter, or a part of it' };
  if (hides && /<!--\s*hidden\s*-->/.test(text))
    return { message: 'mdbook-hide would have removed the chapter' };
  return undefined;
}

/** The paths that a summary lists, without those below a chapter that `isKeptBack`, which go with it. */
export const listChapters = (summary: SummaryEntry[], isKeptBack: (path: string) => boolean): string[] =>
  summary.flatMap(({ path, children }) => {
    if (!path) return listChapters(children, isKeptBack);
    return isKeptBack(path) ? [path] : [path, ...listChapters(children, isKeptBack)];
  });
