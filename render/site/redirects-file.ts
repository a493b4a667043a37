/** Parses `_redirects`, as Netlify has it, for every dialect. */

import { type SourceLocation, warning } from '../../common/problem.js';
import { defineRule } from '../contract/rule.js';
import { decodePath, encodePath } from '../text/urls.js';
import { readHostFiles } from './host-files.js';

export const REDIRECTS_FILE = '_redirects';

export interface Redirect {
  /** The decoded path segments. `:name` matches one segment, and a final `*` matches the rest. */
  from: string[];
  to: string;
  status: number;
  /** True for a status that ends in `!`: the rule applies even if the site has a page there. */
  isForced: boolean;
  /** Of the rules that match, the one with the lowest order is used. */
  order: number;
  location?: SourceLocation;
}

const STATUS = /^(200|30[12378]|40[134]|410|451)(!?)$/;

export const isRedirection = (status: number): boolean => status >= 300 && status < 400;
export const isPattern = ({ from }: Pick<Redirect, 'from'>): boolean =>
  from.some((segment) => /^:|\*$/.test(segment));

export const redirects = defineRule('redirects', async (context, _: null): Promise<Redirect[]> => {
  const rules: Redirect[] = [];
  for (const { path, text } of await readHostFiles(context, REDIRECTS_FILE)) {
    for (const [index, typed] of text.split('\n').entries()) {
      const location = { path, line: index + 1 };
      const warn = (message: string): void => context.report(warning(message, location));
      const restricted = /^\s*(\/\S*)\s[^#]*\bRole=/i.exec(typed)?.[1];
      if (restricted) warn('roles are not supported, so these addresses are a 404 for everybody');
      const parsed = parseRedirect(restricted ? `${restricted} /404.html 404!` : typed);
      if (typeof parsed === 'string') warn(`${parsed}; the rule is not used`);
      else if (parsed) rules.push({ ...parsed, order: rules.length, location });
    }
  }
  return rules;
});

/** Parses one line. Returns the rule, an error message, or undefined for a blank line or a comment. */
export function parseRedirect(line: string): Omit<Redirect, 'order'> | string | undefined {
  const words = line.trim().split(/\s+/);
  const comment = words.findIndex((word) => word.startsWith('#'));
  const [source, ...rest] = comment === -1 ? words : words.slice(0, comment);
  // An error's status needs no page of its own.
  if (/^4\d\d!?$/.test(rest[0] ?? '')) rest.unshift('/404.html');
  const [target, code = '301', ...conditions] = rest;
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

  const from = (decodePath(source) ?? source).split('/').filter(Boolean);
  if (from.at(-1) === 'index.html' && !isPattern({ from })) from.pop();
  return {
    from,
    to: target.replace(/[^!-~]+|\\/g, encodePath).replace(/^\/\//, 'https://'),
    status: Number(status),
    isForced: force === '!',
  };
}
