import type { Limits } from '../../common/limits.js';
import type { Diagnostic } from '../../common/problem.js';
import type { SourceTree } from './source-tree.js';

/** A cached computation. `run` may depend only on `context` and `input`. The input is JSON, and so is the value unless it is an output. */
export interface Rule<Input, Value> {
  readonly name: string;
  /** See `defineQuery`. */
  readonly isQuery?: boolean;
  /** True for a rule that gathers many pages. A worker holds on to its result while it forgets those of the pages. */
  readonly isAggregate?: boolean;
  run(context: RenderContext, input: Input): Promise<Value>;
}

const rules = new Map<string, Rule<never, unknown>>();

/** Defines a rule. Call it at a module's top level: cached results refer to rules by name. */
export function defineRule<Input, Value>(
  name: string,
  run: (context: RenderContext, input: Input) => Promise<Value>,
  options?: { isAggregate: boolean },
): Rule<Input, Value> {
  return register({ name, run, ...options });
}

export function register<Input, Value>(rule: Rule<Input, Value>): Rule<Input, Value> {
  if (rules.has(rule.name)) throw new Error(`two rules are called ${rule.name}`);
  rules.set(rule.name, rule);
  return rule;
}

export const findRule = (name: string): Rule<unknown, unknown> | undefined => rules.get(name);

export type Reporter = (diagnostic: Diagnostic) => void;

/** Where a site's sources are pushed to. */
export interface Repository {
  /** Its page on the forge. */
  url: string;
  branch?: string;
  directory?: string;
}

/** A rule's access to its site. Everything read through it becomes part of the rule's cache key. */
export interface RenderContext {
  readonly tree: SourceTree;
  readonly limits: Limits;
  /** The name of the site's dialect. It is part of every cache key, so several dialects can share a rule. */
  readonly dialect: string;
  /**
   * The site's base URL, ending in `/`: the `baseUrl` setting, else `own`, else the site's address on the
   * service.
   */
  baseUrl(own?: string): string | undefined;
  /**
   * The revision's creation, in milliseconds. A result that reads it is stale after every edit, so use
   * `hasPassed` where that will do.
   */
  now(): number;
  /** Whether `now()` has reached a time. Only the answer is recorded, so a result lasts until the answer changes. */
  hasPassed(time: number): boolean;
  repository(): Repository | undefined;
  /** Runs another rule. The caller depends on its value only, and not on what it read. */
  derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value>;
  readonly report: Reporter;
  /** Keeps this run's result out of the cache. Call it after catching a limit. One that `derive` throws does so by itself. */
  doNotCache(): void;
  /** True once the render's time is up. An interpreter that stops then saves its worker from being killed. */
  isOverdue(): boolean;
  /** Gives this run all its time again. A rule that gathers many pages calls it for each, and for nothing else. */
  renewTime(): void;
}
