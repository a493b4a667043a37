/** Gives a page's pictures their sizes and smaller copies, and routes to those copies. */

import { Parser } from 'htmlparser2';
import { defineQuery, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { copyName, parseCopyName } from '../../contract/pictures.js';
import type { RenderContext } from '../../contract/rule.js';
import { createVisibilityTest, hidingRules } from '../../site/hidden-pages.js';
import { settingsFile } from '../../site/settings-file.js';
import { isFalse } from '../../text/data/fields.js';
import { blankHighlightedCode } from '../../text/html.js';
import { encodePath, isHidden, parseLocalLink, relativeUrl } from '../../text/urls.js';
import { type PictureHeader, pictureHeader, RESIZABLE } from './header.js';
import { resizedPicture } from './resize.js';

export interface Pictures {
  /** Rewrites the `img` elements in a part of the output `name`. */
  improve(context: RenderContext, html: string, name: string): Promise<string>;
  resolve(context: RoutingContext, name: string): Promise<Route | undefined>;
}

/** The built-in themes' text is at most this wide. */
const COLUMN_PIXELS = 736;

/** `findFile` is the dialect's route to a static file. Call this at a module's top level. */
export function definePictures(
  dialect: string,
  findFile: (context: RoutingContext, name: string) => Promise<Route | undefined>,
): Pictures {
  const sourceByName = defineQuery(
    `${dialect}/picture-source`,
    async (context, name: string): Promise<string | null> => {
      const isOff = isFalse((await context.derive(settingsFile, null)).values.images);
      const isShown =
        !isOff &&
        RESIZABLE.test(name) &&
        !isHidden(name) &&
        createVisibilityTest(await context.derive(hidingRules, null))(name);
      const route = isShown ? await findFile(context, name) : undefined;
      return route?.kind === 'file' ? route.source : null;
    },
  );

  return {
    async improve(context, html, name) {
      let [result, done] = ['', 0];
      for (const [index, { attributes, end }] of (/<img\b/i.test(html) ? findImages(html) : []).entries()) {
        const link = parseLocalLink(name, attributes.src ?? '');
        const source = link && RESIZABLE.test(link.path) && (await context.derive(sourceByName, link.path));
        const header = source && (await context.derive(pictureHeader, source));
        if (!header) continue;
        const urlAt = (width: number): string =>
          relativeUrl(name, encodePath(copyName({ original: link.path, width, hash: header.hash })));
        result += html.slice(done, end) + newAttributes(attributes, header, urlAt, index === 0);
        done = end;
      }
      return result + html.slice(done);
    },

    async resolve(context, name) {
      const copy = parseCopyName(name);
      const source = copy && (await context.derive(sourceByName, copy.original));
      // The hash is compared first, so that a made-up address reads nothing.
      if (!source || !(await context.tree.hash(source))?.startsWith(copy.hash)) return undefined;
      const { widths = [] } = (await context.derive(pictureHeader, source)) ?? {};
      return widths.includes(copy.width)
        ? renderRoute(resizedPicture, { source, width: copy.width }, source)
        : undefined;
    },
  };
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
