/** Liquid as Ruby's, on liquidjs: its tokenizer, parser and renderer, with tags that evaluate as Ruby does. */
import {
  LiquidError,
  ParseError,
  Parser,
  type TagToken,
  type Template,
  Tokenizer,
  TokenKind,
  type TopLevelToken,
  TypeGuards,
  toPromise,
} from 'liquidjs';
import { LRUCache } from 'lru-cache';
import { enforceLimit } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import type { SourceText } from '../../text/source-text.js';
import { highlightTag } from './highlight-tag.js';
import { forLoop, tableRows } from './loops.js';
import { liquid, type Node, renderNodes, type Section, type TagParser } from './nodes.js';
import { locateToken, type Scope } from './scope.js';
import { assign, capture, choice, comment, conditional, cycle, ifChanged, output } from './tags.js';
import type { Hash } from './values.js';

const TAGS = new Map<string, TagParser>(
  Object.entries({
    assign,
    capture,
    case: choice,
    comment,
    cycle,
    echo: (tag: TagToken) => output(tag, tag.args),
    for: forLoop,
    highlight: highlightTag,
    if: conditional,
    ifchanged: ifChanged,
    tablerow: tableRows,
    unless: conditional,
  }),
);
/** The tags in which liquidjs already does as Ruby. */
const LIBRARY_TAGS = new Set(['raw', 'break', 'continue', 'increment', 'decrement', 'liquid', '#']);

/** Layouts and includes are parsed once for many pages. */
const parsed = new LRUCache<string, Node[]>({
  maxSize: 2_000_000,
  sizeCalculation: (_, text) => text.length + 1,
});

export const hasLiquid = (text: string): boolean => text.includes('{{') || text.includes('{%');

/** Renders a template within a scope, with `variables` on top of it. An error names its file and line. */
export async function renderLiquid(
  scope: Scope,
  source: SourceText,
  variables: Hash = new Map(),
): Promise<string> {
  if (!hasLiquid(source.text)) return source.text;
  const { token } = scope;
  scope.checkTime();
  enforceLimit(scope.host.context.limits, 'includeDepth', scope.sources.length);
  scope.sources.push(source);
  scope.frames.push(variables);
  try {
    const nodes = parsed.get(source.text) ?? parse(source.text);
    parsed.set(source.text, nodes);
    return scope.bounded(await toPromise(renderNodes(nodes, scope) as Generator<unknown, string>)) as string;
  } catch (error) {
    throw LiquidError.is(error) ? explain(error, source) : error;
  } finally {
    scope.frames.pop();
    scope.sources.pop();
    scope.token = token;
  }
}

function explain({ originalError: cause, message, token }: LiquidError, source: SourceText): Error {
  const location = locateToken(source, token);
  if (cause instanceof Problem)
    return cause.location.path ? cause : new Problem(cause.code, cause.message, location);
  if (cause instanceof RangeError) return cause;
  return new Problem(
    'invalid',
    `Liquid: ${(cause?.message ?? message).replace(/, line:\d+, col:\d+$/, '')}`,
    location,
  );
}

const parse = (text: string): Node[] =>
  new RubyParser(liquid).parseTokens(new RubyTokenizer(text).readTopLevelTokens(liquid.options)) as Node[];

class RubyTokenizer extends Tokenizer {
  /** In Ruby, a stray quote does not hide the end of an output. */
  override readToDelimiter(delimiter: string): number {
    return super.readToDelimiter(delimiter, false);
  }
}

class RubyParser extends Parser {
  override parseToken(token: TopLevelToken, rest: TopLevelToken[]): ReturnType<Parser['parseToken']> {
    if (TypeGuards.isTagToken(token) && LIBRARY_TAGS.has(token.name)) return super.parseToken(token, rest);
    try {
      return { token, ...this.#parseNode(token, rest) } as Template as ReturnType<Parser['parseToken']>;
    } catch (error) {
      throw LiquidError.is(error) ? error : new ParseError(error as Error, token);
    }
  }

  #parseNode(token: TopLevelToken, rest: TopLevelToken[]): Omit<Node, 'token'> {
    if (token.kind === TokenKind.Tag) return this.#parseTag(token as TagToken, rest);
    return TypeGuards.isOutputToken(token) ? output(token, token.content) : plainText(token);
  }

  #parseTag(token: TagToken, rest: TopLevelToken[]): Omit<Node, 'token'> {
    if (token.name === 'comment') skipComment(rest);
    return (
      TAGS.get(token.name)?.(token, (...dividers) => this.#readBlock(token, rest, dividers)) ?? hostTag(token)
    );
  }

  #readBlock(opening: TagToken, rest: TopLevelToken[], dividers: string[]): [Section, ...Section[]] {
    const sections: [Section, ...Section[]] = [{ tag: opening, nodes: [] }];
    for (let token = rest.shift(); token; token = rest.shift()) {
      const tag = TypeGuards.isTagToken(token) ? token : undefined;
      if (tag?.name === `end${opening.name}`) return sections;
      if (tag && dividers.includes(tag.name)) sections.push({ tag, nodes: [] });
      else sections.at(-1)?.nodes.push(this.parseToken(token, rest) as Node);
    }
    throw new Error(`${opening.name} has no end${opening.name}`);
  }
}

/** liquidjs would also trim a no-break space. */
function plainText(token: TopLevelToken): Omit<Node, 'token'> {
  let text = token.getText();
  if (token.trimLeft) text = text.replace(/^[ \t-\r]+/, '');
  if (token.trimRight) text = text.replace(/(?<![ \t-\r])[ \t-\r]+$/, '');
  return { isText: true, isBlank: !/[^ \t-\r]/.test(text), render: () => text };
}

function skipComment(rest: TopLevelToken[]): void {
  for (let depth = 1; depth > 0; ) {
    const token = rest.shift();
    if (!token) throw new Error('comment has no endcomment');
    if (TypeGuards.isTagToken(token))
      depth += Number(token.name === 'comment') - Number(token.name === 'endcomment');
  }
}

/** A tag that the host may have. If it is a plugin's block, what is inside is still shown. */
const hostTag = (token: TagToken): Omit<Node, 'token'> => ({
  render(scope) {
    const tag = scope.host.tags.get(token.name);
    scope.token = token;
    if (!tag && !token.name.startsWith('end'))
      scope.warn(`the tag ${token.name} is not known, and is left out`);
    return tag?.(token.args, scope);
  },
});

/** Closes the blocks that the start of a template leaves open, as an excerpt may. */
export function closeBlocks(text: string): string {
  const open: string[] = [];
  for (const [, end, name = ''] of text.matchAll(
    /\{%-?\s*(end)?(if|unless|case|for|tablerow|capture|comment|raw|highlight)\b/g,
  )) {
    if (end && open.at(-1) === name) open.pop();
    else if (!end && open.at(-1) !== 'raw') open.push(name);
  }
  return open.reduceRight((closed, name) => `${closed}\n{% end${name} %}`, text);
}
