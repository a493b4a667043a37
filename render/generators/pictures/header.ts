/** What is known of a picture from its first bytes. */

import { imageMeta } from 'image-meta';
import { limitError, MiB } from '../../../common/limits.js';
import { warning } from '../../../common/problem.js';
import { defineRule } from '../../contract/rule.js';
import { hasWebpExif, readOrientation } from './orientation.js';

export interface PictureHeader {
  /** As it is shown, after any rotation. */
  width: number;
  height: number;
  hash: string;
  /** The widths of its copies. None for a picture that passes through. */
  widths: number[];
}

export const RESIZABLE = /\.(jpe?g|png|webp)$/i;
const WIDTHS = [480, 960, 1440];
const MAX_WEBP_SIDE = 16_383;
/** A camera may put a thumbnail and a depth map before the header, so a longer start is tried after a short one. */
const HEADER_BYTES = [256 * 1024, 8 * MiB];

export const pictureHeader = defineRule(
  'pictures/header',
  async (context, path: string): Promise<PictureHeader | null> => {
    const keep = (reason: string): void =>
      context.report(warning(`${reason}, so it is not resized`, { path }));
    for (const length of HEADER_BYTES) {
      const start = (await context.tree.read(path, length)) ?? Buffer.alloc(0);
      // A WebP has its EXIF data after the picture, and says at its start whether there is any.
      const size = measure(hasWebpExif(start) ? ((await context.tree.read(path)) ?? start) : start);
      if (!size) continue;
      const { width, height, isResizable } = size;
      const isTooLarge = width * height > context.limits.imagePixels;
      if (isTooLarge) keep(limitError(context.limits, 'imagePixels').message);
      const widths = [...new Set(WIDTHS.map((each) => Math.min(each, width)))].filter(
        (each) => (each * height) / width <= MAX_WEBP_SIDE,
      );
      const hash = ((await context.tree.hash(path)) as string).slice(0, 12);
      return { width, height, hash, widths: isResizable && !isTooLarge ? widths : [] };
    }
    keep('the picture is damaged');
    return null;
  },
);

function measure(start: Buffer): { width: number; height: number; isResizable: boolean } | undefined {
  // Only these formats' parsers are given a stranger's bytes.
  if (!/^(\xff\xd8|\x89PNG|RIFF....WEBP|GIF8)/s.test(start.toString('latin1', 0, 12))) return undefined;
  try {
    const { type, width, height, orientation = readOrientation(start) } = imageMeta(start);
    if (!width || !height) return undefined;
    const isAnimated =
      type === 'png'
        ? start.subarray(0, start.indexOf('IDAT')).includes('acTL')
        : type === 'webp' && start.toString('latin1', 12, 16) === 'VP8X' && ((start[20] as number) & 2) !== 0;
    return {
      ...(orientation >= 5 ? { width: height, height: width } : { width, height }),
      isResizable: type !== 'gif' && !isAnimated,
    };
  } catch {
    return undefined;
  }
}
