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
  published: number;
  updated?: number;
  summary: string;
  authors?: string[];
  tags?: string[];
}

/** The head of the feed at `url` below `base`, from what the site says of itself. */
export function channelOf(
  site: Partial<Pick<Feed, 'title' | 'description' | 'language'>>,
  base: string,
  url: string,
): Omit<Feed, 'items'> {
  const { title = new URL(base).host, description = title, language } = site;
  return { title, description, language, home: base, self: base + url };
}

const BLURB_WORDS = 80;
/** Some scripts have no spaces, so a count of words alone would let a whole page through. */
const BLURB_LENGTH = 1000;
const LONGEST_WORD = 200;

/** The first 80 words of a page's text. */
export function blurb(text: string): string {
  const words = text.slice(0, BLURB_LENGTH).split(' ', BLURB_WORDS);
  const unspaced = words.findIndex((word) => word.length > LONGEST_WORD);
  if (unspaced !== -1)
    words.splice(unspaced, words.length, (words[unspaced] as string).slice(0, LONGEST_WORD));
  const kept = words.join(' ').replace(/[\ud800-\udbff]$/, '');
  return kept.length < text.length ? `${kept}…` : kept;
}
