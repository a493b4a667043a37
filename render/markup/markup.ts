import type { Site } from '../engine/dialect.js';

/** A page's text, without its front matter. */
export interface Source {
  path: string;
  text: string;
  /** The line of the file on which `text` begins. */
  line: number;
}

export interface Heading {
  level: number;
  id: string;
  text: string;
}

export interface Comment {
  text: string;
  line: number;
}

export interface Body {
  html: string;
  headings: Heading[];
  /** Whether it begins with a level-one heading, so that a theme need not add one. */
  opensWithTitle: boolean;
  /** Whether the author placed a table of contents in it. */
  hasContents: boolean;
}

export interface BodyOptions {
  /** Gives the address to write for a link or an image. */
  link?(href: string): Promise<string>;
  /** Only the opening words are wanted, so highlighting and the rest of the page may be left out. */
  bare?: boolean;
  /** Whether TeX between its delimiters becomes MathML. */
  math?: boolean;
  /** The HTML is wanted by itself, as its markup defines it, with nothing added for a theme's sake. */
  fragment?: boolean;
  /** Folders of the site in which to look for included files, with colons between. */
  includePath?: string;
}

/** Turns one file into HTML. */
export interface Markup {
  /** The text of the first heading, found without rendering or running anything. */
  title(source: Source): string | undefined;
  /** The HTML comments, found likewise. */
  comments(source: Source): Comment[];
  /** What the markup's own notation says in place of front matter. */
  fields?(source: Source): Record<string, string>;
  render(site: Site, source: Source, options: BodyOptions): Promise<Body>;
  /** The second output, if its registration names one. */
  renderTwin?(site: Site, source: Source, options: BodyOptions): Promise<string>;
}
