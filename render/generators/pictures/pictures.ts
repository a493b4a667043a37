/** Gives a page's pictures their sizes and smaller copies, and routes to those copies. */

import { Parser } from 'htmlparser2';
import { renderRoute } from '../../contract/dialect.js';
import { copyName, parseCopyName } from '../../contract/pictures.js';
import type { RenderContext } from '../../contract/rule.js';
import { defineLibraryQuery } from '../../site/open-library.js';
import type { SiteGenerator } from '../../site/reader.js';
import { blankHighlightedCode } from '../../text/html.js';
import { encodePath, isHidden, parseLocalLink, relativeUrl } from '../../text/urls.js';
import { type PictureHeader, pictureHeader, RESIZABLE } from './header.js';
import { resizedPicture } from './resize.js';

/** The built-in themes' text is at most this wide. */
const COLUMN_PIXELS = 736;

/** The source of the picture at an output, if it is published and may be resized. */
const pictureSource = defineLibraryQuery('site/picture-source', (library, output: string) => {
  const file = library.fileAt.get(output);
  const isShown = file && library.fileBySource.has(file.source) && !isHidden(output);
  const isOff = library.config.settings.resizesPictures === false;
  return isShown && !isOff && RESIZABLE.test(file.source) ? file.source : undefined;
});

/** Only the copies that a page names exist, so none is listed. */
export const pictures: SiteGenerator = {
  outputs: () => new Map(),

  async resolve(context, name) {
    const copy = parseCopyName(name);
    const source = copy && (await context.derive(pictureSource, copy.original));
    // The hash is compared first, so that a made-up address reads nothing.
    if (!source || !(await context.tree.hash(source))?.startsWith(copy.hash)) return undefined;
    const { widths = [] } = (await context.derive(pictureHeader, source)) ?? {};
    return widths.includes(copy.width)
      ? renderRoute(resizedPicture, { source, width: copy.width }, source)
      : undefined;
  },
};

/** Rewrites the `img` elements in a part of the page at `output`. */
export async function improvePictures(context: RenderContext, html: string, output: string): Promise<string> {
  let result = '';
  let done = 0;
  for (const [index, { attributes, end }] of (/<img\b/i.test(html) ? findImages(html) : []).entries()) {
    const link = parseLocalLink(output, attributes.src ?? '');
    const source = link && RESIZABLE.test(link.path) && (await context.derive(pictureSource, link.path));
    const header = source && (await context.derive(pictureHeader, source));
    if (!header) continue;
    const urlAt = (width: number): string =>
      relativeUrl(output, encodePath(copyName({ original: link.path, width, hash: header.hash })));
    result += html.slice(done, end) + newAttributes(attributes, header, urlAt, index === 0);
    done = end;
  }
  return result + html.slice(done);
}

/** Each `img`, with the offset at which attributes can be added. A `picture` has its author's own choice of files. */
function findImages(html: string): { attributes: Record<string, string>; end: number }[] {
  const images: ReturnType<typeof findImages> = [];
  let isInPicture = false;
  const parser: Parser = new Parser({
    onopentag(tag, attributes) {
      isInPicture ||= tag === 'picture';
      const isSelfClosed = /["'\s]\/$/.test(html.slice(parser.endIndex - 2, parser.endIndex));
      if (tag === 'img' && !isInPicture)
        images.push({ attributes, end: parser.endIndex - Number(isSelfClosed) });
    },
    onclosetag(tag) {
      isInPicture &&= tag !== 'picture';
    },
  });
  parser.end(blankHighlightedCode(html));
  return images;
}

/** Whatever the author has set stays. */
function newAttributes(
  own: Record<string, string>,
  { width, height, widths }: PictureHeader,
  urlAt: (width: number) => string,
  isFirst: boolean,
): string {
  const shown = own.width ? Number(own.width) : own.height ? (Number(own.height) * width) / height : width;
  const column = Math.round(Math.min(shown || width, COLUMN_PIXELS));
  const hasCopies = widths.length > 0 && !own.srcset;
  const added = {
    width: shown && Math.round(shown),
    height: shown && Math.round((shown * height) / width),
    srcset: hasCopies && widths.map((each) => `${urlAt(each)} ${each}w`).join(', '),
    sizes: hasCopies && `(max-width: ${column}px) 100vw, ${column}px`,
    loading: !isFirst && 'lazy',
  };
  return Object.entries(added)
    .map(([key, value]) => (value && !Object.hasOwn(own, key) ? ` ${key}="${value}"` : ''))
    .join('');
}
