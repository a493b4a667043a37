/** Types and builders for just-bash's syntax tree. Its `serialize` loses quoting, so a tree never goes back to text. */
import {
  type CommandNode,
  parse,
  type SimpleCommandNode,
  type StatementNode,
  type WordNode,
} from 'just-bash';

export type WordPart = WordNode['parts'][number];
export type GroupNode = Extract<CommandNode, { type: 'Group' }>;
export type TreeNode = CommandNode | WordPart;

/** Returns a node's replacement, or undefined to keep the node. It may also change the node in place. */
export type Workaround = (node: TreeNode) => TreeNode | undefined;

/** Applies `visit` to every node below `root`, children first, and puts in the replacements that it returns. */
export function rewriteTree(root: object, visit: Workaround): void {
  for (const [key, child] of Object.entries(root)) {
    if (typeof child !== 'object' || child === null) continue;
    rewriteTree(child, visit);
    const replacement = 'type' in child ? visit(child) : undefined;
    if (replacement) Reflect.set(root, key, replacement);
  }
}

/** A word's text, if nothing in it is expanded. */
export function literalText(word: WordNode | null | undefined): string | undefined {
  const texts = word?.parts.map((part) =>
    part.type === 'Literal' || part.type === 'SingleQuoted' ? part.value : undefined,
  );
  return texts?.includes(undefined) ? undefined : texts?.join('');
}

export const isCommand = (
  node: TreeNode,
  ...names: string[]
): node is SimpleCommandNode & { name: WordNode } =>
  node.type === 'SimpleCommand' && names.includes(literalText(node.name) ?? '');

export const parseCommand = (text: string): CommandNode =>
  parse(text).statements[0]?.pipelines[0]?.commands[0] as CommandNode;

export const parseWord = (text: string): WordNode =>
  (parseCommand(`: ${text}`) as SimpleCommandNode).args[0] as WordNode;

/** A call of a command, given as text, with more arguments. */
export function call(text: string, ...args: WordNode[]): SimpleCommandNode {
  const node = parseCommand(text) as SimpleCommandNode;
  return { ...node, args: [...node.args, ...args] };
}

/** Commands joined by `&&`. */
export const statement = (...commands: CommandNode[]): StatementNode => ({
  type: 'Statement',
  pipelines: commands.map((command) => ({ type: 'Pipeline', commands: [command], negated: false })),
  operators: commands.slice(1).map(() => '&&'),
  background: false,
});

export const group = (body: StatementNode[], redirections: GroupNode['redirections'] = []): GroupNode => ({
  type: 'Group',
  body,
  redirections,
});
