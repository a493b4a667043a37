import type { RenderContext } from '../contract/rule.js';
import type { HtmlComment } from '../text/html.js';
import type { SourceText } from '../text/source-text.js';
import type { Heading } from '../text/toc.js';

export interface RenderedBody {
  html: string;
  headings: Heading[];
  /** Whether it begins with a level-one heading, so that a theme need not add one. */
  opensWithTitle?: boolean;
  /** Whether the author placed a table of contents in it. */
  hasToc?: boolean;
}

/** What `link` gives for a target that is known to be missing. */
export const DEAD_LINK = '#dead-link';

/** How a page's links are resolved. A link that has no resolver stays as it was typed. */
export interface Links {
  /** Gives the address to write for a link or a picture. `headings` are the page's own, where the markup has them. */
  link(href: string, headings?: Heading[]): Promise<string>;
  /** Gives the address of what a wikilink names, if there is such a thing. */
  wikilink(target: string): Promise<string | undefined>;
  /** Gives the HTML of the page that `![[target]]` shows in its place, if it can be shown. */
  embed?(target: string): Promise<string | undefined>;
}

export interface BodyOptions extends Partial<Links> {
  /** Whether TeX between its delimiters becomes MathML. */
  math?: boolean;
  /** True for the bare HTML of the markup, without the heading ids that a theme needs. */
  fragment?: boolean;
  /** The colon-separated folders in which to look for included files. */
  includePath?: string;
}

/** Turns one file into HTML. */
export interface Markup {
  /** The text of the first `h1`, or of a heading that opens the page. It is found without rendering or running anything. */
  title(source: SourceText): string | undefined;
  /** The HTML comments, found without rendering. */
  comments(source: SourceText): HtmlComment[];
  /** Metadata in the markup's own notation, in place of front matter. */
  fields?(source: SourceText): Record<string, string>;
  render(context: RenderContext, source: SourceText, options: BodyOptions): Promise<RenderedBody>;
  /** Renders the second output, such as subtext's gemtext, if the registry names one. */
  renderAlternateOutput?(context: RenderContext, source: SourceText, options: BodyOptions): Promise<string>;
}
