import { escapeXml } from '../text/escape.js';

/** An element with text content, as a list of lines: empty if the text is undefined. */
export const element = (name: string, text: string | undefined): string[] =>
  text === undefined ? [] : [`<${name}>${escapeXml(text)}</${name}>`];

export const xmlDocument = (lines: (string | string[])[]): string =>
  `<?xml version="1.0" encoding="utf-8"?>\n${lines.flat().join('\n')}\n`;
