import { warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { locateOffset } from '../../site/includes.js';
import { escapeHtml } from '../../text/escape.js';
import type { SourceText } from '../../text/source-text.js';
import { decodePath, encodePath } from '../../text/urls.js';

/** Hugo's `{{< name … >}}` and `{{% name … %}}`, and Zola's `{{ name(…) }}` and `{% name(…) %}`. */
const SHORTCODE =
  /\{\{[<%](\/\*)?\s*(\/?)\s*([\w./-]+)((?:"(?:[^"\\]|\\.)*"|`[^`]*`|[^"`{}]){0,2000}?)(?:\*\/)?[>%]\}\}/g;
const ZOLA_SHORTCODE = /\{[{%]\s*(?:\w+\([^{}]{0,2000}\)|end)\s*[%}]\}/;
const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:"((?:[^"\\]|\\.)*)"|`([^`]*)`|([^\s,/][^\s,]*))/g;

const VIDEOS: Record<string, [site: string, prefix: string]> = {
  youtube: ['YouTube', 'https://www.youtube.com/watch?v='],
  vimeo: ['Vimeo', 'https://vimeo.com/'],
};

/** `ref` and `relref` expand to an address with this scheme, which the page's link rule then resolves. */
const REFERENCE_SCHEME = 'hugo-ref:';

export const parseReference = (href: string): string | undefined =>
  href.startsWith(REFERENCE_SCHEME) ? decodePath(href.slice(REFERENCE_SCHEME.length)) : undefined;

type Arguments = Map<string | number, string>;

export function expandShortcodes(source: SourceText, report: Reporter): string {
  const expand = (name: string, words: string, isClosing: boolean, whole: string): string => {
    const args: Arguments = new Map(
      Array.from(words.matchAll(ARGUMENT), ([, key, ...value], at) => [
        key ?? at,
        value.join('').replaceAll('\\"', '"'),
      ]),
    );
    const known = expandKnown(name, args, isClosing);
    if (known === undefined && !isClosing)
      report(
        warning(
          `the shortcode ${name} needs its template, so only its inner text is shown`,
          locateOffset(source, source.text.indexOf(whole)),
        ),
      );
    return known ?? '';
  };
  const hugo = source.text.replace(SHORTCODE, (whole, isComment, slash, name, words) =>
    isComment
      ? whole.replace('/*', '').replace(/\*\/(?=...$)/, '')
      : expand(name, words, slash === '/', whole),
  );
  return replaceOutsideCode(hugo, ZOLA_SHORTCODE, (whole) => {
    const [, name = '', words] = /(\w+)(?:\((.*)\))?/s.exec(whole) ?? [];
    return expand(name, words ?? '', words === undefined, whole);
  });
}

function expandKnown(name: string, args: Arguments, isClosing: boolean): string | undefined {
  const text = (key: string): string => escapeHtml(args.get(key) ?? '');
  if (name === 'highlight') return isClosing ? '\n~~~~\n' : `\n~~~~${args.get(0) ?? ''}`;
  if (isClosing) return undefined;
  if (name === 'ref' || name === 'relref')
    return REFERENCE_SCHEME + encodePath(args.get('path') ?? args.get(0) ?? '');
  if (Object.hasOwn(VIDEOS, name)) {
    const [site, prefix] = VIDEOS[name] as [string, string];
    return `<a href="${prefix}${encodePath(args.get('id') ?? args.get(0) ?? '')}">${text('title') || `Watch the video on ${site}`}</a>`;
  }
  // Many sites define `img` or `image`, and all of them mean a figure.
  if (!/^(figure|img|image)$/.test(name) || !args.has('src')) return undefined;
  const caption = [text('title'), text('caption')].filter(Boolean).join(': ');
  const image = `<img src="${text('src')}" alt="${text('alt')}">`;
  return `<figure>${args.has('link') ? `<a href="${text('link')}">${image}</a>` : image}${caption && `<figcaption>${caption}</figcaption>`}</figure>\n`;
}
