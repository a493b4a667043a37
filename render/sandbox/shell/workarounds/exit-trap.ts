/** just-bash 3.6 has no `trap`. No signal can reach a script, so only `EXIT` needs one. */
import { parse, type StatementNode } from 'just-bash';
import { command } from '../commands/command.js';
import type { TreeNode } from './syntax-tree.js';
import { group, isCommand, parseWord, rewriteTree, statement } from './syntax-tree.js';

const RUN_TRAP = '__status=$?; eval "$__exit_trap"';

export const trap = command('trap', async (args, { env }) => {
  const [action = '', ...signals] = args.filter((arg, at) => at > 0 || arg !== '--');
  if (signals.includes('ERR')) throw new Error('ERR is not supported');
  if (signals.some((signal) => /^(EXIT|0)$/i.test(signal)))
    env.set('__exit_trap', action === '-' ? '' : action);
  return '';
});

/** Makes a script, and each of its subshells that sets a trap, run the trap at its end and before each `exit`. */
export function runExitTraps(script: { statements: StatementNode[] }): void {
  const handled = new Set<object>();
  const addTo = (body: StatementNode[]): void => {
    const own: TreeNode[] = [];
    rewriteTree(
      body,
      (node) => void (isCommand(node, 'trap', 'exit') && !handled.has(node) && own.push(node)),
    );
    for (const node of own) handled.add(node);
    if (!own.some((node) => isCommand(node, 'trap'))) return;
    rewriteTree(body, (node) => {
      if (!own.includes(node) || !isCommand(node, 'exit')) return undefined;
      return group([
        ...parse(RUN_TRAP).statements,
        statement(Object.assign(node, { args: [node.args[0] ?? parseWord('$__status')] })),
      ]);
    });
    body.unshift(...parse('__exit_trap=').statements);
    const ending = parse(`${RUN_TRAP}; (exit $__status)`).statements;
    rewriteTree(ending, (node) => void handled.add(node));
    body.push(...ending);
  };
  rewriteTree(script, (node) => {
    if (node.type === 'Subshell') addTo(node.body);
    if (node.type === 'CommandSubstitution') addTo(node.body.statements);
    return undefined;
  });
  addTo(script.statements);
}
