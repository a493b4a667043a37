/** What the parser and its tags share. */
import { type Emitter, Liquid, type TagToken, type Template, type Token } from 'liquidjs';
import { whenLoaded } from '../loading.js';
import type { Scope } from './scope.js';

/** liquidjs tokenizes templates and drives their rendering. It is given no file system, and no tag that reads one. */
export const liquid = new Liquid({
  templates: {},
  relativeReference: false,
  // Without one, it asks Intl for it, which takes 15 ms of each worker's start.
  locale: 'en-US',
});

/** liquidjs runs a generator to its end, and sends back the value of each promise or generator that it yields. */
export type Steps<Result = void> = Generator<unknown, Result, never>;

export interface Node {
  token: Token;
  /** True if it prints nothing but white space. Ruby leaves that out of a block that has nothing else. */
  isBlank?: boolean;
  isText?: boolean;
  render(scope: Scope, emitter: Emitter): string | undefined | Promise<unknown> | Steps<unknown>;
}

/** One part of a block: its opening tag or an `else`, and what follows. */
export interface Section {
  tag: TagToken;
  nodes: Node[];
}

/** `readBlock` parses up to the tag's end, and starts a new section at each of the named tags. */
export type TagParser = (
  tag: TagToken,
  readBlock: (...dividers: string[]) => [Section, ...Section[]],
) => Omit<Node, 'token'>;

export const renderNodes = (nodes: Node[], scope: Scope, emitter?: Emitter): Steps<string> =>
  liquid.renderer.renderTemplates(nodes as Template[], scope, emitter) as Steps<string>;

/** Evaluates something for a tag, to which any warning then points. */
export const evaluate = <Result>(
  scope: Scope,
  token: Token,
  read: (scope: Scope) => Result,
): Result | Promise<Result> =>
  whenLoaded(() => {
    scope.token = token;
    return read(scope);
  });

/** Drops the text of a block that is blank throughout, and returns whether it is. */
export function dropBlankText(sections: Section[]): boolean {
  const isBlank = sections.every(({ nodes }) => nodes.every((node) => node.isBlank));
  for (const section of isBlank ? sections : []) section.nodes = section.nodes.filter((node) => !node.isText);
  return isBlank;
}
