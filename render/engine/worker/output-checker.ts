/** Checks one output's links. Anchors need every output's ids, so `checkSite` checks them afterwards. */

import { getOrAdd } from '../../../common/once.js';
import { type Diagnostic, Problem } from '../../../common/problem.js';
import { parseCopyName } from '../../contract/pictures.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { findIds, findLinks, GENERATED_PART } from '../../text/html.js';
import { lineCounter } from '../../text/lines.js';
import { decodePath, encodePath } from '../../text/urls.js';
import type { CachedOutput, Output, OutputReport } from '../jobs.js';
import type { RequestPath } from '../snapshot.js';
import { localTarget, type Router } from './router.js';
import type { StoredTree } from './stored-tree.js';

const MAX_HOPS = 10;
/** The base for resolving links when the site has no base URL. */
const PLACEHOLDER_URL = 'http://site.invalid/';
/** Matches `{{` and `{%`, plain or percent-encoded. A link with them is a template, and not yet an address. */
const TEMPLATE_TAG = /\{[{%]|%7B%(7B|25)/i;
/** Matches what names no element in a fragment: `top`, a script's `!/route` or `/route`, and `:~:text=a`. */
const NON_ELEMENT_FRAGMENT = /^(top$|[!/].*)|:~:.*/i;

export interface OutputCheckerOptions {
  router: Router;
  sources: StoredTree;
  baseUrl?: string;
  maxBytes: number;
}

export class OutputChecker {
  readonly #options: OutputCheckerOptions;
  readonly #base: URL;
  readonly #destinations = new Map<string, Promise<string | undefined>>();

  constructor(options: OutputCheckerOptions) {
    this.#options = options;
    this.#base = new URL(options.baseUrl ?? PLACEHOLDER_URL);
  }

  async report(output: Output | CachedOutput, source = output.name, withLinks = true): Promise<OutputReport> {
    const { name } = output;
    const report: OutputReport = { kind: 'report', name, diagnostics: [], anchors: [] };
    if (output.kind === 'failed')
      report.diagnostics.push(Problem.fromData(output.problem).toDiagnostic(source));
    if ('diagnostics' in output) report.diagnostics.push(...output.diagnostics);
    if (!withLinks || !/\.html?$/i.test(name) || (output.kind !== 'rendered' && output.kind !== 'file'))
      return report;
    const pictures = new Map<string, string>();

    const raw = await this.#readSource(source);
    const html = output.kind === 'rendered' ? output.body.toString() : raw;
    for (const [href, tag] of new Map(findLinks(html).map((link) => [link.href, link.tag]))) {
      const target = this.#parseLink(name, href);
      if (!target || TEMPLATE_TAG.test(href)) continue;
      const error = (message: string): Diagnostic => ({
        severity: 'error',
        path: source,
        line: findLinkLine(href, raw),
        message,
      });
      const destination = target.path === `/${name}` ? name : await this.#followRedirects(target.path);
      const original = destination && parseCopyName(destination)?.original;
      if (original && !pictures.has(original)) pictures.set(original, destination);
      if (destination === undefined)
        report.diagnostics.push(error(`broken ${tag === 'img' ? 'image' : 'link'}: ${href}`));
      else if (target.id)
        report.anchors.push({ name: destination, id: target.id, error: error(`broken anchor: ${href}`) });
    }
    return {
      ...report,
      pictures: [...pictures.values()],
      ids: html.includes(`<span ${GENERATED_PART}>`) ? undefined : findIds(html),
    };
  }

  /** The path and fragment that a link names. Undefined for a link that leaves the site. */
  #parseLink(from: string, href: string): { path: string; id: string } | undefined {
    const base = this.#base;
    const page = base.href + encodePath(from);
    const url = URL.canParse(href, page) ? new URL(href, page) : undefined;
    const isBelowBase = url?.pathname.startsWith(base.pathname);
    if (url?.origin !== base.origin || (!isBelowBase && /^(\w+:)?\/\//.test(href))) return undefined;
    const path = isBelowBase ? url.pathname.slice(base.pathname.length - 1) : url.pathname;
    const id = url.hash.slice(1).replace(NON_ELEMENT_FRAGMENT, '');
    return { path: decodePath(path) ?? path, id: decodePath(id) ?? id };
  }

  /** The output name that a path ends at: empty if it redirects to another site, undefined if it is missing. */
  #followRedirects(start: string): Promise<string | undefined> {
    const follow = async (path: RequestPath, hops: number): Promise<string | undefined> => {
      const found = hops < MAX_HOPS ? await this.#options.router.find(path) : undefined;
      if (!found || found.status >= 400) return undefined;
      if (found.route?.kind !== 'redirect') return found.name;
      const next = localTarget(found.route.to);
      return next ? follow(next, hops + 1) : '';
    };
    return getOrAdd(this.#destinations, start, () => follow({ decoded: start, raw: encodePath(start) }, 0));
  }

  async #readSource(path: string): Promise<string> {
    const { sources, maxBytes } = this.#options;
    const bytes = ((await sources.size(path)) ?? 0) <= maxBytes ? await sources.read(path) : undefined;
    return bytes && !isBinary(bytes) ? decodeText(bytes, path, () => {}) : '';
  }
}

/** Finds a rendered link's line in the source. Links are rewritten, so shorter and shorter parts are tried. */
function findLinkLine(href: string, source: string): number | undefined {
  const trimmed = href.replace(/^[./]+/, '');
  const clues = [
    href,
    trimmed,
    decodePath(trimmed),
    trimmed.replace(/\.htm\b/, '.md'),
    /#.+/.exec(href)?.[0],
    /[^/]+(?=\/?$)/.exec(trimmed.slice(-200))?.[0],
  ];
  const offset = clues.map((clue) => (clue ? source.indexOf(clue) : -1)).find((at) => at !== -1);
  return offset === undefined ? undefined : lineCounter(source)(offset);
}
