import { decodePath, encodePath } from '../text/urls.js';
import type { Redirect } from './redirects-file.js';
import { isPattern } from './redirects-file.js';

export interface RedirectMatch {
  rule: Redirect;
  /** The rule's target, with its placeholders filled. */
  to: string;
}

interface Segment {
  raw: string;
  decoded: string;
  start: number;
}

/** An encoded slash separates segments too, as it does when a file is looked up. */
const SEGMENT = /(?:(?!%2f)[^/])+/gi;

/** Matches URL paths against the rules of `_redirects`. */
export class RedirectTable {
  readonly rules: Redirect[];
  readonly #patterns: Redirect[];
  readonly #fixed = new Map<string, Redirect[]>();

  constructor(rules: Redirect[]) {
    this.rules = rules;
    this.#patterns = rules.filter(isPattern);
    for (const rule of rules.filter((each) => !isPattern(each))) {
      const key = rule.from.join('/');
      if (!this.#fixed.get(key)?.push(rule)) this.#fixed.set(key, [rule]);
    }
  }

  /** The rules that match a percent-encoded path, in order. A final slash or `index.html` makes no difference. */
  match(path: string): RedirectMatch[] {
    if (this.rules.length === 0) return [];
    const segments = Array.from(path.matchAll(SEGMENT), ({ 0: raw, index }) => ({
      raw,
      decoded: decodePath(raw) ?? raw,
      start: index,
    }));
    if (segments.at(-1)?.decoded === 'index.html' && !path.endsWith('/')) segments.pop();
    const fixed = this.#fixed.get(segments.map(({ decoded }) => decoded).join('/')) ?? [];
    return [...fixed, ...this.#patterns]
      .flatMap((rule) => {
        const values = bindPlaceholders(rule, segments, path);
        return values ? { rule, to: fillPlaceholders(rule.to, values) } : [];
      })
      .sort((a, b) => a.rule.order - b.rule.order);
  }

  /** The forced error that hides an output. A rule for any one of its addresses hides it at all of them. */
  findHiding(name: string): RedirectMatch | undefined {
    const [first] = [name, name.replace(/((?<![^/])index)?\.html?$/, '')]
      .flatMap((each) => this.match(`/${encodePath(each)}`).filter(({ rule }) => rule.isForced))
      .sort((a, b) => a.rule.order - b.rule.order);
    return first && first.rule.status >= 400 ? first : undefined;
  }
}

function bindPlaceholders(
  { from }: Redirect,
  segments: Segment[],
  path: string,
): Map<string, string> | undefined {
  const values = new Map<string, string>();
  for (const [index, pattern] of from.entries()) {
    const segment = segments[index];
    if (pattern.endsWith('*')) {
      const prefix = pattern.slice(0, -1);
      if (!segment) return prefix ? undefined : values.set('splat', '');
      if (!segment.decoded.startsWith(prefix)) return undefined;
      const first = segment.raw.startsWith(prefix)
        ? segment.raw.slice(prefix.length)
        : encodePath(segment.decoded.slice(prefix.length));
      return values.set('splat', first + path.slice(segment.start + segment.raw.length));
    }
    if (segment && pattern.startsWith(':')) values.set(pattern.slice(1), segment.raw);
    else if (segment?.decoded !== pattern) return undefined;
  }
  return segments.length === from.length ? values : undefined;
}

/** Values pass as the reader sent them, except for what would let them name another host. */
function fillPlaceholders(target: string, values: Map<string, string>): string {
  const hostEnd = /^https?:\/\/[^/?#]*/i.exec(target)?.[0].length ?? 0;
  return target
    .replace(
      /:(\w+)/g,
      (raw, name: string, at: number) =>
        values.get(name)?.replace(at < hostEnd ? /[^\w./~%-]+/g : /[^!-~]+|[\\#"<>]/g, encodePath) ?? raw,
    )
    .replace(/^\/+/, '/');
}
