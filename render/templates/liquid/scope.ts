import { Context, type Token } from 'liquidjs';
import { enforceLimit, limitError } from '../../../common/limits.js';
import { type SourceLocation, warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';
import type { Hash, Time, Value } from './values.js';

export type Filter = (this: Scope, input: Value, ...args: Value[]) => Value;

/** A tag without a body. */
export type HostTag = (markup: string, scope: Scope) => string | Promise<string>;

/** What the kind of site adds to Liquid. */
export interface LiquidHost {
  context: RenderContext;
  timeZone: string;
  now: Time;
  /** A global variable. */
  lookUp(name: string): Value;
  filters: ReadonlyMap<string, Filter>;
  tags: ReadonlyMap<string, HostTag>;
}

/** An item of a list takes about this much memory. */
const ITEM_BYTES = 8;

/** The state of one render: its variables, and the template that it is in. */
export class Scope extends Context {
  /** The outermost has what was assigned. Each loop and include adds one. */
  readonly frames: Hash[] = [new Map()];
  /** The templates that are being rendered, outermost first. */
  readonly sources: SourceText[] = [];
  /** What `cycle`, `ifchanged` and `offset: continue` remember. */
  readonly memory = new Map<string, Value>();
  /** The tag or output that is being rendered. */
  token: Token | undefined;

  constructor(readonly host: LiquidHost) {
    super();
  }

  lookUp(name: string): Value {
    for (let at = this.frames.length - 1; at >= 0; at--) {
      const frame = this.frames[at] as Hash;
      if (frame.has(name)) return frame.get(name);
    }
    // `increment` keeps its counters here.
    return Object.hasOwn(this.environments, name)
      ? Reflect.get(this.environments, name)
      : this.host.lookUp(name);
  }

  assign(name: string, value: Value): void {
    this.frames[0]?.set(name, this.bounded(value));
  }

  /** Throws for a text or a list that is larger than an output may be, which only doubling can make. */
  bounded(value: Value): Value {
    if (typeof value === 'string') this.checkSize(value.length);
    else if (Array.isArray(value)) this.checkLength(value.length);
    return value;
  }

  checkSize(bytes: number): void {
    enforceLimit(this.host.context.limits, 'outputBytes', bytes);
  }

  checkLength(items: number): void {
    this.checkSize(items * ITEM_BYTES);
  }

  checkTime(): void {
    if (this.host.context.isOverdue()) throw limitError(this.host.context.limits, 'renderMs');
  }

  warn(message: string): void {
    this.host.context.report(warning(message, locateToken(this.sources.at(-1) as SourceText, this.token)));
  }
}

export const locateToken = ({ path, text, line }: SourceText, token?: Token): SourceLocation => ({
  path,
  line: lineCounter(text, line)(token?.begin ?? 0),
});
