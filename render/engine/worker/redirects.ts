/** `_redirects`, as Netlify has it, for every dialect. */
import { warning } from '../../../common/problem.js';
import { defineRule } from '../../contract/rule.js';
import { readText } from '../../text/source-text.js';
import { decodePath, encodePath } from '../../text/urls.js';

export const REDIRECTS_FILE = '_redirects';

export interface Redirect {
  /** The decoded path segments. `:name` matches one segment, and a final `*` matches the rest. */
  from: string[];
  to: string;
  status: number;
  /** True for a status that ends in `!`: the rule applies even if the site has a page there. */
  isForced: boolean;
}

const STATUS = /^(200|30[12378]|404|410|451)(!?)$/;
const splitPath = (path: string): string[] => path.split('/').filter(Boolean);

export const isRedirection = (status: number): boolean => status >= 300 && status < 400;
export const isPattern = ({ from }: Redirect): boolean => from.some((segment) => /^:|\*$/.test(segment));

export const redirects = defineRule('redirects', async (site, _: null): Promise<Redirect[]> => {
  const path = await site.tree.find(REDIRECTS_FILE);
  const lines = (path && (await readText(site, path))?.split('\n')) || [];
  return lines.flatMap((text, index) => {
    const parsed = parseRedirect(text);
    if (typeof parsed !== 'string') return parsed ?? [];
    site.report(warning(`${parsed}; the rule is not used`, { path, line: index + 1 }));
    return [];
  });
});

/** Parses one line. Returns the rule, an error message, or undefined for a blank line or a comment. */
export function parseRedirect(line: string): Redirect | string | undefined {
  const words = line.trim().split(/\s+/);
  const comment = words.findIndex((word) => word.startsWith('#'));
  const [source, target, code = '301', ...conditions] = comment === -1 ? words : words.slice(0, comment);
  if (!source) return undefined;
  if (!source.startsWith('/')) return `"${source}" must begin with a slash`;
  if (!target) return 'there is no address to go to';
  if (conditions.length > 0 || /^\w+=/.test(target) || source.includes('?'))
    return 'conditions and query parameters are not supported';
  if (!/^(\/|https?:\/\/.)/i.test(target))
    return `"${target}" must begin with a slash, or be an http or https URL`;
  const [, status, force] = STATUS.exec(code) ?? [];
  if (!status) return `the status ${code} is not supported`;
  if (!isRedirection(Number(status)) && !/^\/(?!\/)/.test(target)) return 'proxying is not supported';
  if (/\*./.test(source)) return 'a * can only come last';
  return {
    from: splitPath(decodePath(source) ?? source),
    to: target.replace(/[^!-~]+|\\/g, encodePath).replace(/^\/\//, 'https://'),
    status: Number(status),
    isForced: force === '!',
  };
}

/** Where a rule sends a decoded path, if it matches. A trailing slash makes no difference to that. */
export function applyRedirect({ from, to }: Redirect, path: string): string | undefined {
  const segments = splitPath(path);
  const values = new Map<string, string>();
  for (const [index, pattern] of from.entries()) {
    const segment = segments[index];
    if (pattern.endsWith('*')) {
      const rest = segments.slice(index).join('/') + (segment && path.endsWith('/') ? '/' : '');
      if (!rest.startsWith(pattern.slice(0, -1))) return undefined;
      values.set('splat', rest.slice(pattern.length - 1));
    } else if (segment !== undefined && pattern.startsWith(':')) values.set(pattern.slice(1), segment);
    else if (segment !== pattern) return undefined;
  }
  if (segments.length > from.length && !values.has('splat')) return undefined;
  const filled = to.replace(/:(\w+)/g, (raw, name: string) =>
    values.has(name) ? encodePath(values.get(name) as string) : raw,
  );
  // Two slashes at the start would let the reader's path name another host.
  return filled.replace(/^\/+/, '/');
}
