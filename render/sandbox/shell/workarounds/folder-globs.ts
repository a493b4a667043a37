import { parse, type StatementNode, type WordNode } from 'just-bash';
import type { GroupNode, TreeNode, WordPart, Workaround } from './syntax-tree.js';
import { group, literalText, parseWord, rewriteTree, statement } from './syntax-tree.js';

const isFolderGlob = ({ parts }: WordNode): boolean =>
  parts.some(({ type }) => type === 'Glob') && /\/$/.test(partText(parts.at(-1) as WordPart));

const partText = (part: WordPart): string =>
  part.type === 'Glob' ? part.pattern : part.type === 'Literal' ? part.value : '';

/** just-bash 3.6 ignores a glob's trailing slash, and matches files too. So the folders are first collected in an array. */
export const folderGlobs: Workaround = (node) => {
  const lists =
    node.type === 'For'
      ? [node.words]
      : node.type === 'SimpleCommand'
        ? [node.args, ...node.assignments.map(({ array }) => array)]
        : [];
  const before: StatementNode[] = [];
  for (const words of lists) {
    for (const [at, word] of words?.entries() ?? []) {
      if (!isFolderGlob(word)) continue;
      const array = `__folders${before.length}`;
      before.push(statement(collectFolders(word, array)));
      words?.splice(at, 1, parseWord(`"\${${array}[@]}"`));
    }
  }
  return before.length > 0
    ? group([...before, statement(node as Extract<TreeNode, { type: 'For' | 'SimpleCommand' }>)])
    : undefined;
};

function collectFolders(glob: WordNode, array: string): GroupNode {
  const { statements } = parse(`${array}=()
    for __path in GLOB; do if [ -d "$__path" ]; then ${array}+=("\${__path%/}/"); fi; done
    if [ \${#${array}[@]} = 0 ] && ! shopt -q nullglob; then for __path in UNMATCHED; do ${array}=("$__path"); done; fi`);
  const unmatched = glob.parts.map(
    (part): WordPart => (part.type === 'Glob' ? { type: 'SingleQuoted', value: part.pattern } : part),
  );
  rewriteTree(statements, (node) => {
    if (node.type === 'For')
      node.words = [literalText(node.words?.[0]) === 'GLOB' ? glob : { type: 'Word', parts: unmatched }];
    return undefined;
  });
  return group(statements);
}
