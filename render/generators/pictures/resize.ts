/** Makes one copy of a picture. */

import { once } from '../../../common/once.js';
import { warning } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import { defineRule } from '../../contract/rule.js';

/** Lines and letters, which are mostly in PNGs, need more than photographs do. */
const QUALITY = { photograph: 76, drawing: 90 };
/** Encoding with effort 2 takes about half as long as with the default of 4, for a few percent more bytes. */
const EFFORT = 2;

const loadSharp = once(() =>
  loadInterpreter(async () => {
    const { default: sharp } = await import('sharp');
    sharp.cache(false);
    sharp.concurrency(1);
    sharp.block({ operation: ['VipsForeignLoad'] });
    sharp.unblock({ operation: ['Jpeg', 'Png', 'Webp'].map((format) => `VipsForeignLoad${format}Buffer`) });
    return sharp;
  }),
);

/** sharp converts colours to sRGB, and writes no metadata unless it is asked to. */
export const resizedPicture = defineRule(
  'pictures/resize',
  async (context, { source, width }: { source: string; width: number }) => {
    const sharp = await loadSharp();
    const original = (await context.tree.read(source)) as Buffer;
    try {
      return await sharp(original, {
        limitInputPixels: context.limits.imagePixels,
        autoOrient: true,
        failOn: 'error',
      })
        .resize({ width, withoutEnlargement: true })
        .webp({ quality: /\.png$/i.test(source) ? QUALITY.drawing : QUALITY.photograph, effort: EFFORT })
        .toBuffer();
    } catch (error) {
      const [reason] = (error as Error).message.split('\n');
      context.report(warning(`the picture is damaged, so it is not resized (${reason})`, { path: source }));
      return original;
    }
  },
);
