/** The outputs that belong to a source file or to a folder. */

export const FILES_PAGE = '_files.html';

export const pageName = (source: string): string => `${source}.html`;

/** The output name of a source's raw text. An HTML source gets `.txt`, so that browsers show it as text. */
export const rawName = (source: string): string => (/\.html?$/i.test(source) ? `${source}.txt` : source);
