import type { SourceLocation } from '../../common/problem.js';
import type { MetadataIndex } from './metadata-index.js';
import type { RenderContext, Rule } from './rule.js';
import { register } from './rule.js';

/** The context for routing. Routing is not cached, so it may also read the whole site. */
export interface RoutingContext extends RenderContext {
  /**
   * Builds or updates a metadata index. The result is shared until some metadata changes, so do not mutate
   * it.
   */
  index<Options, Metadata, Result>(
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<Result>;
  /** Every file below a folder. */
  files(folder?: string): AsyncIterable<string>;
}

/**
 * Defines a rule that answers a question about the whole site, such as the titles of its posts. It is not cached,
 * and runs once for each snapshot, so it should only look something up in an index. Its callers depend on its value.
 */
export function defineQuery<Input, Value>(
  name: string,
  run: (context: RoutingContext, input: Input) => Promise<Value>,
): Rule<Input, Value> {
  return register({ name, isQuery: true, run: (context, input) => run(context as RoutingContext, input) });
}

/** A theme in another repository, which is fetched on publishing and kept in the revision's tree. */
export interface RemoteTheme {
  /** `owner/name` */
  repository: string;
  ref?: string;
  /** The path in the tree at which it is kept. */
  folder: string;
  /** The names at its root that are kept. */
  parts: string[];
  /** Where the site asks for it. */
  location: SourceLocation;
}

/** A rule whose value is an output: text, or bytes. No other rule may derive it. */
export type OutputRule<Input = unknown> = Rule<Input, string | Buffer>;

export type Route =
  /** `isSourceText` serves it as plain text, whatever its extension says. */
  | { kind: 'file'; source: string; isSourceText?: boolean }
  | { kind: 'render'; rule: OutputRule; input: unknown; source?: string }
  /** `to` is a URL, or a percent-encoded path from the site's root. */
  | { kind: 'redirect'; to: string; status: number };

/**
 * A kind of site: which outputs it has, and how to make each. An output is named by the file that it
 * would be in an export, such as `notes/a/index.html`.
 */
export interface Dialect {
  /** Throws if the site's configuration cannot be used, which refuses a publish. */
  validate?(context: RenderContext): Promise<void>;
  findTheme?(context: RenderContext): Promise<RemoteTheme | undefined>;
  /** Undefined when the site has nothing by this name. */
  resolve(context: RoutingContext, name: string): Promise<Route | undefined>;
  /** Every output name that `resolve` knows. Duplicates and hidden names are filtered out later. */
  names(context: RoutingContext): AsyncIterable<string>;
  /** The folders in which `resolve` also knows names that `names` leaves out, apart from `_lazypress/`. */
  unlistedFolders?(context: RenderContext): Promise<string[]>;
  /** The output of the page whose source a path from the root names, for the targets of `_redirects`. */
  findPage?(context: RoutingContext, path: string): Promise<string | undefined>;
  /** The 404 page. `root` is the relative path from the missing address to the site's root. */
  notFound(context: RoutingContext, root: string): Promise<Route | undefined>;
  /** Reports what is wrong with the site as a whole. It runs on publishing, and renders nothing. */
  inspect(context: RoutingContext): Promise<void>;
  buildTarget(context: RoutingContext): Promise<BuildTarget>;
}

/** Where `lazypress build` writes a site: the same folder as the dialect's original tool. */
export interface BuildTarget {
  folder: string;
  /** True if an existing file with an output's name must be an old output, and never a source. */
  canOverwrite: boolean;
}

/** A route to a rule's output. `source` is the file to blame for a failure that names none. */
export function renderRoute<Input>(rule: OutputRule<Input>, input: Input, source?: string): Route {
  return { kind: 'render', rule: rule as OutputRule, input, source };
}

export interface DocumentInput {
  source: string;
  fragment: boolean;
}
