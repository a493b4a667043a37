/** All that a dialect or a markup may know of the engine. */
import type { Limits } from '../../storage/limits.js';
import type { Diagnostic } from '../../storage/problem.js';
import type { Rule } from './rule.js';

export { enforce, exceeded, type Limits } from '../../storage/limits.js';
export { type Diagnostic, type Place, Problem, warning } from '../../storage/problem.js';
export { defineRule, type Rule } from './rule.js';

export type Kind = 'file' | 'folder';

/** A site's sources. Paths are relative and in NFC, and '' is the root. Every call is a tracked read. */
export interface SourceTree {
  kind(path: string): Promise<Kind | undefined>;
  size(path: string): Promise<number | undefined>;
  /** The size again, for a caller that may not need it. It counts as read only if it is called for. */
  sizeOnDemand(path: string): Promise<() => number | undefined>;
  read(path: string): Promise<Buffer | undefined>;
  /** In name order; empty when there is no such folder. */
  list(folder: string): Promise<{ name: string; kind: Kind }[]>;
  /** The real path of the file that has this name in any letter case. */
  find(path: string): Promise<string | undefined>;
}

/** What a rule runs against. Whatever it learns here becomes part of its cache key. */
export interface Site {
  readonly tree: SourceTree;
  readonly limits: Limits;
  /** The `baseUrl` setting, else the sources' own, else the address on the service. It ends in `/`. */
  baseUrl(own?: string): string | undefined;
  /** Where a script's clock stands, in milliseconds. */
  now(): number;
  /** Another rule's value. The caller depends on that value, and not on what went into it. */
  derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value>;
  report(diagnostic: Diagnostic): void;
  /** Whether the render's time is up. An interpreter that stops then saves its worker from being killed. */
  isOverdue(): boolean;
}

/** What routing runs against. It is never cached, so it may also look at the whole site. */
export interface SiteContext extends Site {
  /** The same object for as long as the facts are the same. Treat it as read-only. */
  survey<Options, Fact, Result>(survey: Survey<Options, Fact, Result>, options: Options): Promise<Result>;
  /** Every file below a folder. */
  files(folder?: string): AsyncIterable<string>;
}

/**
 * Facts about many files, gathered into one result. All three functions are pure. A fact is worked
 * out once for a file's contents, and `collect` runs again only when some fact has changed.
 */
export interface Survey<Options, Fact, Result> {
  readonly name: string;
  matches(path: string, options: Options): boolean;
  fact(
    file: { path: string; size: number; read(): Promise<Buffer> },
    options: Options,
    limits: Limits,
  ): Promise<Fact>;
  /** The facts come in path order. */
  collect(facts: Fact[], options: Options): Result;
}

export type Route =
  /** `isSourceText` serves it as plain text, whatever its extension says. */
  | { kind: 'file'; source: string; isSourceText?: boolean }
  | { kind: 'render'; rule: Rule<unknown, string>; input: unknown; source?: string }
  /** `to` is a URL, or a percent-encoded path from the site's root. */
  | { kind: 'redirect'; to: string; status: number };

/**
 * A kind of site: which outputs it has, and how to make each. An output is named by the file that it
 * would be in an export, such as `notes/a/index.html`.
 */
export interface Dialect {
  detect(tree: SourceTree): Promise<boolean>;
  /** Undefined when the site has nothing by this name. */
  resolve(site: SiteContext, name: string): Promise<Route | undefined>;
  /** Every name that resolves. Repeats and hidden names are harmless. */
  names(site: SiteContext): AsyncIterable<string>;
  /** The 404 page, for an address from which `root` is the relative way to the site's root. */
  notFound(site: SiteContext, root: string): Promise<Route | undefined>;
  /** Reports what is wrong with the site as a whole. It runs on publishing, and renders nothing. */
  inspect(site: SiteContext): Promise<void>;
  destination(site: SiteContext): Promise<Destination>;
}

/** Where the dialect's own tool writes a site. */
export interface Destination {
  folder: string;
  /** Whether a file that is there under an output's name can only be an old output, and never a source. */
  holdsOldOutput: boolean;
}

/** A route to a rule's output. `source` is the file to blame for a failure that names none. */
export function rendered<Input>(rule: Rule<Input, string>, input: Input, source?: string): Route {
  return { kind: 'render', rule: rule as Rule<unknown, string>, input, source };
}
