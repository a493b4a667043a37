import type { WordNode } from 'just-bash';
import type { TreeNode, Workaround } from './syntax-tree.js';

/** just-bash 3.6 doesn't negate `[!…]` or honour `\*` in the patterns of `case` and `[[ ]]`, so rewrite them to `[^…]` and `'*'`. */
export const casePatterns: Workaround = (node) => {
  if (node.type === 'Case') for (const { patterns } of node.items) patterns.forEach(rewritePattern);
  if (node.type === 'ConditionalCommand') rewriteComparisons(node.expression);
  return undefined;
};

function rewriteComparisons(
  expression: Extract<TreeNode, { type: 'ConditionalCommand' }>['expression'],
): void {
  if (expression.type === 'CondBinary' && /^[!=]?=$/.test(expression.operator))
    rewritePattern(expression.right);
  if (expression.type === 'CondAnd' || expression.type === 'CondOr')
    [expression.left, expression.right].forEach(rewriteComparisons);
  if (expression.type === 'CondNot') rewriteComparisons(expression.operand);
  if (expression.type === 'CondGroup') rewriteComparisons(expression.expression);
}

function rewritePattern(word: WordNode): void {
  word.parts = word.parts.map((part) => {
    if (part.type === 'Glob') return { ...part, pattern: part.pattern.replaceAll('[!', '[^') };
    return part.type === 'Escaped' ? { type: 'SingleQuoted', value: part.value } : part;
  });
}
