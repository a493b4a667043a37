/** The settings under `kramdown` in `_config.yml`. A page may change some with `{::options … /}`. */
export interface KramdownOptions {
  hardWrap: boolean;
  hasAutoIds: boolean;
  /** Whether the content of HTML blocks is Markdown without a `markdown` attribute. */
  parsesBlockHtml: boolean;
  tocLevels: number[];
  /** The opening and closing single quotes, then the double ones. */
  quotes: string[];
  isHighlighted: boolean;
  hasLineNumbers: boolean;
  /** Goes before each heading's generated id. */
  idPrefix: string;
  firstFootnote: number;
  /** Goes before each footnote's name in its ids. */
  footnotePrefix: string;
  footnoteBacklink: string;
}

/** `1..3` or `2,3`. */
export function parseLevels(text: string): number[] {
  const [, from, to] = /(\d)\.\.(\d)/.exec(text) ?? [];
  return [1, 2, 3, 4, 5, 6].filter((level) =>
    from ? Number(from) <= level && level <= Number(to) : text.includes(String(level)),
  );
}
