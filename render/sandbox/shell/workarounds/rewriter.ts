import type { Command } from 'just-bash';
import { parse, type StatementNode, type TransformPlugin } from 'just-bash';
import { command, readInput } from '../commands/command.js';
import { runExitTraps, trap } from './exit-trap.js';
import { arithmeticExpansions, arrayCaseWarning, implicitArguments } from './expansions.js';
import { folderGlobs } from './folder-globs.js';
import { casePatterns } from './patterns.js';
import { decodeCommands, readAsText } from './read.js';
import type { GroupNode, TreeNode } from './syntax-tree.js';
import { call, group, isCommand, literalText, parseWord, rewriteTree, statement } from './syntax-tree.js';

const WORKAROUNDS = [casePatterns, implicitArguments, arithmeticExpansions, arrayCaseWarning, readAsText];

/**
 * Applies the workarounds to everything that one shell runs.
 *
 * just-bash 3.6 calls plugins for a whole script, but not for the text that `eval` and `source` parse. So each of
 * those becomes a command that parses and rewrites the text, followed by an empty group that it puts the result in.
 */
export class Rewriter implements TransformPlugin {
  readonly name = 'workarounds';
  readonly commands: Command[];
  readonly #slots: GroupNode[] = [];

  /** `onSource` sees each sourced file, and may return other text to run. */
  constructor(onSource: (path: string, text: string) => string) {
    this.commands = [
      ...decodeCommands,
      trap,
      command(
        '__eval',
        async ([slot, ...words]) => this.#fill(slot, parse(words.join(' ')).statements),
        'eval',
      ),
      command(
        '__source',
        async ([slot, file = ''], context) => {
          const text = onSource(context.fs.resolvePath(context.cwd, file), await readInput(context, [file]));
          return this.#fill(slot, [defineSourced(file, parse(text).statements)]);
        },
        'source',
      ),
    ];
  }

  transform({ ast }: Parameters<TransformPlugin['transform']>[0]): ReturnType<TransformPlugin['transform']> {
    runExitTraps(ast);
    this.#rewrite(ast);
    return { ast };
  }

  #rewrite(tree: object): void {
    rewriteTree(
      tree,
      (node) =>
        WORKAROUNDS.reduce<TreeNode | undefined>((done, apply) => done ?? apply(node), undefined) ??
        this.#splice(node),
    );
    rewriteTree(tree, folderGlobs);
  }

  #fill(slot: string | undefined, statements: StatementNode[]): string {
    this.#rewrite(statements);
    (this.#slots[Number(slot)] as GroupNode).body = statements;
    return '';
  }

  #splice(node: TreeNode): TreeNode | undefined {
    if (!isCommand(node, 'eval', '.', 'source') || node.assignments.length > 0) return undefined;
    const slot = group([]);
    const id = this.#slots.push(slot) - 1;
    if (literalText(node.name) === 'eval')
      return group([statement(call(`__eval ${id}`, ...node.args), slot)], node.redirections);
    const run = node.args.length > 1 ? call('__sourced', ...node.args.slice(1)) : call('__sourced "$@"');
    return group([statement(call(`__source ${id}`, ...node.args.slice(0, 1)), slot, run)], node.redirections);
  }
}

/** A sourced file runs as a function, so that `return` works. Its `declare`s get `-g`, so that they stay global. */
function defineSourced(file: string, statements: StatementNode[]): StatementNode {
  const inFunctions = new Set<object>();
  rewriteTree(
    statements,
    (node) => void (node.type === 'FunctionDef' && rewriteTree(node, (inner) => void inFunctions.add(inner))),
  );
  rewriteTree(statements, (node) => {
    const declares =
      isCommand(node, 'declare', 'typeset') &&
      !inFunctions.has(node) &&
      !/^-[fFp]/.test(literalText(node.args[0]) ?? '');
    return declares ? { ...node, args: [parseWord('-g'), ...node.args] } : undefined;
  });
  return statement({
    type: 'FunctionDef',
    name: '__sourced',
    body: group(statements),
    redirections: [],
    sourceFile: file,
  });
}
