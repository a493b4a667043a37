/** The part of a check that can be done for one output by itself. */
import { type Diagnostic, Problem } from '../../../storage/problem.js';
import { idsIn, linksIn } from '../../markup/html.js';
import { decodeText, isBinary, lineCounter } from '../../markup/text.js';
import { decodePath, encodePath } from '../../markup/urls.js';
import type { Audit, Output } from '../jobs.js';
import type { Router } from './router.js';
import type { Sources } from './sources.js';

const MAX_HOPS = 10;
/** Stands for the site's address, where it has none. */
const NOWHERE = 'http://site.invalid/';

export interface AuditorOptions {
  router: Router;
  sources: Sources;
  baseUrl?: string;
  maxBytes: number;
}

export class Auditor {
  readonly #options: AuditorOptions;
  readonly #base: URL;
  readonly #destinations = new Map<string, Promise<string | undefined>>();

  constructor(options: AuditorOptions) {
    this.#options = options;
    this.#base = new URL(options.baseUrl ?? NOWHERE);
  }

  async audit(output: Output, source = output.name): Promise<Audit> {
    const { name } = output;
    const audit: Audit = { kind: 'audit', name, diagnostics: [], anchors: [] };
    if (output.kind === 'failed') audit.diagnostics.push(Problem.revive(output.problem).toDiagnostic(source));
    if (output.kind === 'rendered') audit.diagnostics.push(...output.diagnostics);
    if (!/\.html?$/i.test(name) || output.kind === 'failed' || output.kind === 'redirect') return audit;

    const typed = await this.#textOf(source);
    const html = output.kind === 'rendered' ? output.body.toString() : typed;
    for (const [href, tag] of new Map(linksIn(html).map((link) => [link.href, link.tag]))) {
      const target = this.#targetOf(name, href);
      if (!target) continue;
      const fault = (message: string): Diagnostic => ({
        severity: 'error',
        path: source,
        line: lineOf(href, typed),
        message,
      });
      const destination = target.path === `/${name}` ? name : await this.#destinationOf(target.path);
      if (destination === undefined)
        audit.diagnostics.push(fault(`broken ${tag === 'img' ? 'image' : 'link'}: ${href}`));
      else if (target.id)
        audit.anchors.push({ name: destination, id: target.id, fault: fault(`broken anchor: ${href}`) });
    }
    return { ...audit, ids: idsIn(html) };
  }

  /** Undefined for a link that leaves the site. */
  #targetOf(from: string, href: string): { path: string; id: string } | undefined {
    const base = this.#base;
    const page = base.href + encodePath(from);
    const url = URL.canParse(href, page) ? new URL(href, page) : undefined;
    const isBelowBase = url?.pathname.startsWith(base.pathname);
    if (url?.origin !== base.origin || (!isBelowBase && /^(\w+:)?\/\//.test(href))) return undefined;
    const path = isBelowBase ? url.pathname.slice(base.pathname.length - 1) : url.pathname;
    // These fragments mean something to the browser or to a script, and name no element.
    const id = url.hash.slice(1).replace(/^(top$|[!/].*)|:~:.*/i, '');
    return { path: decodePath(path) ?? path, id: decodePath(id) ?? id };
  }

  /** The output that a path leads to in the end. It is empty if that is on another site. */
  #destinationOf(start: string): Promise<string | undefined> {
    const follow = async (path: string, hops: number): Promise<string | undefined> => {
      const found = hops < MAX_HOPS ? await this.#options.router.find(path) : undefined;
      if (!found || found.status >= 400) return undefined;
      if (found.route.kind !== 'redirect') return found.name;
      const { to } = found.route;
      return to.startsWith('/') ? follow(decodePath(to.replace(/[?#].*/, '')) ?? to, hops + 1) : '';
    };
    const destination = this.#destinations.get(start) ?? follow(start, 0);
    this.#destinations.set(start, destination);
    return destination;
  }

  async #textOf(path: string): Promise<string> {
    const { sources, maxBytes } = this.#options;
    const bytes = ((await sources.size(path)) ?? 0) <= maxBytes ? await sources.read(path) : undefined;
    return bytes && !isBinary(bytes) ? decodeText(bytes, path, () => {}) : '';
  }
}

/** Links are rewritten on their way out, so the source is searched for less and less of one. */
function lineOf(href: string, source: string): number | undefined {
  const bare = href.replace(/^[./]+/, '');
  const clues = [
    href,
    bare,
    decodePath(bare),
    bare.replace(/\.htm\b/, '.md'),
    /#.+/.exec(href)?.[0],
    /[^/]+(?=\/?$)/.exec(bare.slice(-200))?.[0],
  ];
  const offset = clues.map((clue) => (clue ? source.indexOf(clue) : -1)).find((at) => at !== -1);
  return offset === undefined ? undefined : lineCounter(source)(offset);
}
