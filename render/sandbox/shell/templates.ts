/** Here-documents. Each expansion becomes a statement of its own, so that its errors have a line. */
import type { Command } from 'just-bash';
import { limitError } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import { tryParse } from './annotate.js';
import { command, readInput } from './commands/command.js';
import type { Notation } from './expansion-scanner.js';
import { type Expansion, isText, type Piece, splitExpansions } from './expansions.js';
import { sitePath } from './file-system.js';
import { quote } from './quote.js';
import type { Shell } from './shell.js';

/** Statements that print the pieces. Text is never parsed as shell, so no line of it can end the document. */
export function compilePieces(shell: Shell, pieces: Piece[]): string {
  const statements = pieces.map((piece) =>
    isText(piece)
      ? `printf %s ${quote(piece)}`
      : `${shell.withLocation(piece.location, `__=${compileExpansion(piece)}`)}; printf %s "$__"`,
  );
  return statements.join('\n');
}

/** An expansion as one shell word. */
export function compileExpansion({ code, location }: Expansion): string {
  const word = `"${code}"`;
  const parsed = tryParse(`: ${word}`);
  if ('script' in parsed) return word;
  throw new Problem('invalid', `the substitution is not valid shell: ${parsed.message}`, location);
}

/**
 * `__template CHAIN [FILE…]` prints the statements that expand those files, or standard input, for `eval`.
 * CHAIN has a line for each template that is being expanded, this one last.
 */
export function templateCommand(shell: Shell, notation: Notation): Command {
  return command(
    '__template',
    async ([chain = '', ...files], context) => {
      const { limits } = shell.context;
      const names = chain.trim().split('\n');
      const statements: string[] = [];
      try {
        if (names.length - 1 > limits.includeDepth) {
          const loop = names.slice(names.slice(0, -1).lastIndexOf(names.at(-1) ?? ''));
          const { message } = limitError(limits, 'includeDepth');
          throw new Problem('render-limit', `${message}: ${loop.join(' → ')}`, shell.location);
        }
        for (const file of files.length > 0 ? files : ['-']) {
          const resolved = context.fs.resolvePath(context.cwd, file);
          if (file !== '-' && !/^\/(site|tmp|dev)\//.test(resolved))
            throw new Error(`${file} is outside the site`);
          const path = file === '-' ? (shell.location.path ?? '') : sitePath(resolved);
          const text = await readInput(context, [file]);
          statements.push(compilePieces(shell, splitExpansions({ path, text, line: 1 }, notation)));
        }
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        shell.fail(error);
      }
      return statements.join('\n');
    },
    'template',
  );
}
