/** The outputs that belong to a source file or to a folder. */

export const FILES_PAGE = '_files.html';

export const pageOf = (source: string): string => `${source}.html`;

/** A source that is HTML would be taken for a page, so its raw form has another name. */
export const rawOf = (source: string): string => (/\.html?$/i.test(source) ? `${source}.txt` : source);
