import { escapeXml } from '../markup/escape.js';

/** An element that holds text; nothing, if there is no text to hold. */
export const element = (name: string, text: string | undefined): string[] =>
  text === undefined ? [] : [`<${name}>${escapeXml(text)}</${name}>`];

export const xmlDocument = (lines: (string | string[])[]): string =>
  `<?xml version="1.0" encoding="utf-8"?>\n${lines.flat().join('\n')}\n`;
