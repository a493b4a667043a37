/** What every feed writer takes. Titles and summaries are text, and URLs are absolute. */
export interface Feed {
  title: string;
  description: string;
  language?: string;
  /** The page that the feed follows. */
  home: string;
  /** The feed's own address. */
  self: string;
  /** Newest first. */
  items: FeedItem[];
}

export interface FeedItem {
  title: string;
  url: string;
  /** What identifies it in Atom, if not its URL. */
  id?: string;
  published: number;
  updated?: number;
  summary: string;
  /** The whole post as HTML, with absolute links. */
  html?: string;
  authors?: string[];
  tags?: string[];
}

/** A feed's title, description and links, from the site's settings. `url` is the feed's path below `base`. */
export function feedChannel(
  site: Partial<Pick<Feed, 'title' | 'description' | 'language'>>,
  base: string,
  url: string,
): Omit<Feed, 'items'> {
  const { title = new URL(base).host, description = title, language } = site;
  return { title, description, language, home: base, self: base + url };
}

/** When a feed last changed. It is its newest item's date, so that the bytes are reproducible. */
export const lastChange = (items: FeedItem[]): number | undefined =>
  items.reduce<number | undefined>(
    (last, { published, updated = published }) => Math.max(last ?? published, published, updated),
    undefined,
  );

const SUMMARY_WORDS = 80;
/** Some scripts have no spaces, so a count of words alone would let a whole page through. */
const SUMMARY_LENGTH = 1000;
const LONGEST_WORD = 200;

/** The first 80 words of a page's text. */
export function truncateSummary(text: string): string {
  const words = text.slice(0, SUMMARY_LENGTH).split(' ', SUMMARY_WORDS);
  const unspaced = words.findIndex((word) => word.length > LONGEST_WORD);
  if (unspaced !== -1)
    words.splice(unspaced, words.length, (words[unspaced] as string).slice(0, LONGEST_WORD));
  const kept = words.join(' ').replace(/[\ud800-\udbff]$/, '');
  return kept.length < text.length ? `${kept}…` : kept;
}
