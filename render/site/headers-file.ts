/** `_headers`, as Netlify and Cloudflare Pages read it. */

import { getOrAdd } from '../../common/once.js';
import { warning } from '../../common/problem.js';
import { defineRule, type Reporter } from '../contract/rule.js';
import type { SourceText } from '../text/source-text.js';
import { decodePath, encodePath } from '../text/urls.js';
import { readHostFiles } from './host-files.js';

export const HEADERS_FILE = '_headers';

/** A value of null removes the header. */
export type HeaderChange = [name: string, value: string | null];

export interface HeaderRule {
  /** A regular expression for decoded paths, with a named group for each placeholder. */
  pattern: string;
  changes: HeaderChange[];
}

/** The headers that frame a message or that the service answers for, and those that act on a proxy or on other sites. */
const RESERVED =
  /^(content-(length|encoding|range)|transfer-encoding|connection|keep-alive|upgrade|te|trailer|etag|date|age|server|location|accept-ranges|cache-status|set-cookie2?|(www|proxy)-.*|x-accel-.*|x-sendfile|__proto__)$/i;
const MAX_RULES = 500;
/** Proxies refuse an answer whose headers are much larger. */
const MAX_BYTES = 8000;

export const headerRules = defineRule('headers', async (context, _: null): Promise<HeaderRule[]> => {
  const rules: HeaderRule[] = [];
  for (const file of await readHostFiles(context, HEADERS_FILE)) addRules(rules, file, context.report);
  return rules;
});

function addRules(rules: HeaderRule[], file: SourceText, report: Reporter): void {
  let changes: HeaderChange[] | undefined;
  for (const [index, typed] of file.text.split('\n').entries()) {
    const warn = (message: string): void => report(warning(message, { path: file.path, line: index + 1 }));
    const text = typed.trim();
    if (text === '' || text.startsWith('#')) continue;
    if (/^(\/|https?:\/\/)/i.test(text)) {
      const pattern = rules.length < MAX_RULES ? parsePattern(text) : undefined;
      changes = [];
      if (pattern) rules.push({ pattern, changes });
      else
        warn(`a rule needs a path with at most one *, and there may be ${MAX_RULES}; this one is not used`);
      continue;
    }
    const change = changes ? parseChange(text) : 'a header needs a path above it';
    if (typeof change === 'string') warn(`${change}; the line is not used`);
    else if (changes && sizeOf([...changes, change]) > MAX_BYTES)
      warn(`a rule's headers may take ${MAX_BYTES} bytes; the line is not used`);
    else changes?.push(change);
  }
}

const sizeOf = (changes: HeaderChange[]): number =>
  changes.reduce((bytes, [name, value]) => bytes + name.length + (value?.length ?? 0), 0);

function parsePattern(text: string): string | undefined {
  const placeholders: string[] =
    text.match(/(?<=\/):[a-z]\w*(?=\/|$)|\*/gi)?.map((each) => each.replace('*', ':splat')) ?? [];
  if (!text.startsWith('/') || /\s/.test(text) || new Set(placeholders).size < placeholders.length)
    return undefined;
  const source = (decodePath(text) ?? text)
    .replace(/\/$/, '')
    .replace(/(?<=\/):([a-z]\w*)(?=\/|$)|[^\w/-]/gi, (mark, name) =>
      name ? `(?<${name}>[^/]+)` : mark === '*' ? '(?<splat>.*)' : `\\${mark}`,
    );
  return `^${source}/?$`;
}

/** Returns the change, or what is wrong. It never quotes a value, which may be a password. */
function parseChange(text: string): HeaderChange | string {
  const [, removed, name = removed, value] = /^(?:!\s*([\w-]+)|([\w-]+)\s*:\s*(.*))$/.exec(text) ?? [];
  if (!name) return 'expected a name, a colon and a value';
  if (/^basic-auth$/i.test(name))
    return "Basic-Auth protects nothing here: set the site's access and password instead";
  if (RESERVED.test(name)) return `${name} cannot be set`;
  return /[^\t -~]/.test(value ?? '') ? `the value of ${name} must be ASCII` : [name, value ?? null];
}

const compiled = new WeakMap<HeaderRule, RegExp>();

/** Every address at which an output is served: `/a.html` is also at `/a`, and `/a/index.html` at `/a/`. */
const addressesOf = (output: string): string[] => [
  `/${output}`,
  `/${output}`.replace(/(?<=\/)index\.html?$|\.html?$/, ''),
];

/**
 * What the rules change for a path. The values of all rules that match are joined. If the path is an address of `output`,
 * a rule for any of its other addresses matches too.
 */
export function matchHeaders(rules: HeaderRule[], path: string, output?: string): HeaderChange[] {
  if (rules.length === 0) return [];
  const paths = output ? [path, ...addressesOf(output)] : [path];
  const changes = new Map<string, HeaderChange>();
  let bytes = 0;
  for (const rule of rules) {
    const pattern = getOrAdd(compiled, rule, () => new RegExp(rule.pattern, 's'));
    const match = paths.map((each) => pattern.exec(each)).find(Boolean);
    for (const [name, typed] of match ? rule.changes : []) {
      const value = typed?.replace(
        /:([a-z]\w*)/gi,
        (raw, key: string) =>
          encodePath(match?.groups?.[key] ?? '') || (match?.groups && key in match.groups ? '' : raw),
      );
      const earlier = changes.get(name.toLowerCase())?.[1];
      bytes += sizeOf([[name, value ?? null]]);
      if (bytes <= MAX_BYTES)
        changes.set(name.toLowerCase(), [
          name,
          value === undefined ? null : earlier && earlier !== value ? `${earlier}, ${value}` : value,
        ]);
    }
  }
  return [...changes.values()];
}
