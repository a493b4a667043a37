const BLOCK = 512;
const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** A tar of these files, which stay on disk until it is sent. Each name is in a PAX record, so it can be of any length. */
export function packTar(files: [path: string, file: Blob][]): Blob {
  const parts = files.flatMap(([path, file]) => [
    ...entry('x', new Blob([paxRecord(` path=${path}\n`)])),
    ...entry('0', file),
  ]);
  return new Blob([...parts, new Uint8Array(2 * BLOCK)]);
}

/** Prefixes a PAX record with its length, which counts the digits of the length too. */
function paxRecord(rest: string): string {
  const { length } = encode(rest);
  return `${length + String(length + String(length).length).length}${rest}`;
}

function entry(type: string, content: Blob): BlobPart[] {
  const header = new Uint8Array(BLOCK);
  const fields = {
    0: 'file',
    100: '0000644',
    124: content.size.toString(8).padStart(11, '0'),
    148: ' '.repeat(8),
    156: type,
    257: 'ustar',
    263: '00',
  };
  for (const [offset, text] of Object.entries(fields)) header.set(encode(text), Number(offset));
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.set(encode(`${checksum.toString(8).padStart(6, '0')}\0`), 148);
  return [header, content, new Uint8Array(-content.size & (BLOCK - 1))];
}
