/** The EXIF orientation of a PNG or a WebP, which `image-meta` reads only in a JPEG. */

const ORIENTATION_TAG = 0x112;
const WEBP_EXIF_FLAG = 8;
const ENTRY_BYTES = 12;

export const hasWebpExif = (start: Buffer): boolean =>
  start.toString('latin1', 8, 16) === 'WEBPVP8X' && ((start[20] ?? 0) & WEBP_EXIF_FLAG) !== 0;

/** From 1, for upright, to 8. */
export function readOrientation(picture: Buffer): number {
  const exif = findExif(picture);
  if (!exif) return 1;
  const tiff = exif.subarray(exif.toString('latin1', 0, 4) === 'Exif' ? 6 : 0);
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittleEndian = tiff.toString('latin1', 0, 2) === 'II';
  try {
    const directory = view.getUint32(4, isLittleEndian);
    for (let index = 0; index < view.getUint16(directory, isLittleEndian); index++) {
      const entry = directory + 2 + index * ENTRY_BYTES;
      if (view.getUint16(entry, isLittleEndian) === ORIENTATION_TAG)
        return view.getUint16(entry + 8, isLittleEndian);
    }
  } catch {
    // Damaged metadata turns nothing, and the picture itself may be sound.
  }
  return 1;
}

/** Both formats are a row of chunks, each with a name and a length. */
function findExif(picture: Buffer): Buffer | undefined {
  const isPng = picture.toString('latin1', 1, 4) === 'PNG';
  if (!isPng && !hasWebpExif(picture)) return undefined;
  for (let at = isPng ? 8 : 12; at + 8 <= picture.length; ) {
    const name = isPng ? picture.toString('latin1', at + 4, at + 8) : picture.toString('latin1', at, at + 4);
    const length = isPng ? picture.readUInt32BE(at) : picture.readUInt32LE(at + 4);
    if (name === 'eXIf' || name === 'EXIF') return picture.subarray(at + 8, at + 8 + length);
    if (name === 'IDAT') return undefined;
    at += 8 + length + (isPng ? 4 : length % 2);
  }
  return undefined;
}
