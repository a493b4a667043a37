/** A built-in macro. It is called with words alone, or with words and a block. */
export type Macro = (words: string[], block?: string) => string;

/** One of the outputs that a document can give. */
export interface Format {
  /** The value of `$ST_FORMAT`. */
  name: string;
  macros: Record<string, Macro>;
  paragraph(content: string): string;
  finish(document: string): string;
}

/**
 * Markers that the compiled script prints among its text. They are Unicode noncharacters, which no text
 * contains.
 */
export const PARAGRAPH = '\ufdd0';
export const END_OF_PARAGRAPH = '\ufdd1';
export const GLUE = '\ufdd2';

/** Removes the white space between a macro's output and the punctuation that follows it. */
export const joinPunctuation = (text: string): string =>
  text
    .split(GLUE)
    .map((part, index, parts) => (index < parts.length - 1 ? part.trimEnd() : part))
    .join('');

export const INLINE_ELEMENTS =
  'a abbr b cite code del dfn em i ins kbd mark q s samp small span strong sub sup time u var'.split(' ');
export const BLOCK_ELEMENTS = [
  'h1 h2 h3 h4 h5 h6 p pre blockquote ul ol li dl dt dd table caption thead tbody tfoot tr th td br hr img',
  'div section article aside header footer main nav address figure figcaption details summary',
].flatMap((names) => names.split(' '));
