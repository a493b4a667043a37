import type { Site } from './dialect.js';

/** A cached computation. `run` may depend on `site` and `input` alone; input and value are JSON. */
export interface Rule<Input, Value> {
  readonly name: string;
  run(site: Site, input: Input): Promise<Value>;
}

const rules = new Map<string, Rule<never, unknown>>();

/** Rules are found by name, because a cached result names the rules whose values it used. */
export function defineRule<Input, Value>(
  name: string,
  run: (site: Site, input: Input) => Promise<Value>,
): Rule<Input, Value> {
  if (rules.has(name)) throw new Error(`two rules are called ${name}`);
  const rule = { name, run };
  rules.set(name, rule);
  return rule;
}

export const ruleNamed = (name: string): Rule<unknown, unknown> | undefined => rules.get(name);
