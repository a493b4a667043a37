import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { lookup } from 'mime-types';

const BY_NAME = new Map([
  ['rss.xml', 'application/rss+xml'],
  ['atom.xml', 'application/atom+xml'],
  ['feed.json', 'application/feed+json'],
]);

const isText = (type: string): boolean => /^text\/|[/+](xml|json|javascript|yaml|toml)$/.test(type);

/** A charset is claimed only for bytes that are UTF-8, so that a legacy page's own `<meta>` still counts. */
export function mediaType(
  { name, isSourceText }: { name: string; isSourceText?: boolean },
  body?: Buffer,
): string {
  const isUnicode = body ? isUtf8(body) : true;
  const guess = body && isUnicode && !body.includes(0) ? 'text/plain' : 'application/octet-stream';
  const known = /\.gmi$/i.test(name) ? 'text/gemini' : lookup(posix.extname(name));
  const type = isSourceText ? 'text/plain' : (BY_NAME.get(posix.basename(name)) ?? (known || guess));
  return isText(type) && isUnicode ? `${type}; charset=utf-8` : type;
}

/** A stored `.svgz` is SVG that is already gzipped, which a browser must be told. */
export const storedEncoding = (name: string, isFile: boolean): Record<string, string> =>
  isFile && /\.svgz$/i.test(name) ? { 'Content-Encoding': 'gzip' } : {};

/** Feed readers that run in a browser fetch feeds from another origin. */
export const isFeed = (name: string): boolean =>
  /(^|\/)((rss|atom|feed|index)\.xml|feed\.json|[^/]*\.(rss|atom))$/i.test(name);

/** A theme's files have their content's hash in their names, so they never change. */
export const hasHashInName = (name: string): boolean => /^_lazypress\/.*\.[\da-f]{12}\.\w+$/.test(name);

export const isCompressible = (type: string): boolean =>
  isText(type.split(';')[0] as string) || /^(application\/wasm|font\/[ot]tf|image\/(bmp|.*icon))/.test(type);
