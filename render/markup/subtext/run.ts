/** A document is compiled to one shell script, so that its own definitions, loops and conditions all work. */
import type { Command } from 'just-bash';
import type { SourceLocation } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { tryParse } from '../../sandbox/shell/annotate.js';
import { command, readInput } from '../../sandbox/shell/commands/command.js';
import { isText, type Piece } from '../../sandbox/shell/expansions.js';
import { quote } from '../../sandbox/shell/quote.js';
import type { Shell } from '../../sandbox/shell/shell.js';
import { compileExpansion, compilePieces } from '../../sandbox/shell/templates.js';
import { createShell } from '../markdown/shell.js';
import { END_OF_PARAGRAPH, type Format, GLUE, joinPunctuation, PARAGRAPH } from './format.js';
import type { MacroCall, Step } from './parse.js';

const PUNCTUATION = /^[.,;:!?)\]}'"’”»…]+$/;
/** In shell code these names stay the shell's. They are macros only on a line that calls one. */
const SHELL_NAMES = ['tr', 'time'];

const commandName = (macro: string): string => (SHELL_NAMES.includes(macro) ? `__${macro}` : macro);
const print = (text: string): string => `printf %s ${quote(text)}`;

export async function run(
  context: RenderContext,
  path: string,
  steps: Step[],
  format: Format,
): Promise<string> {
  const shell = createShell(context, {
    state: { variables: { ST_FORMAT: format.name } },
    commands: (shell) => [...macroCommands(format), unknownMacro(shell)],
    location: { path },
  });
  const { stdout } = await shell.run(compile(shell, steps, format));
  const [lead = '', ...paragraphs] = joinPunctuation(stdout).split(PARAGRAPH);
  const parts = paragraphs.map((text) => {
    const [content = '', ...after] = text.split(END_OF_PARAGRAPH);
    return format.paragraph(content) + after.join('');
  });
  return format.finish(lead.replaceAll(END_OF_PARAGRAPH, '') + parts.join(''));
}

function compile(shell: Shell, steps: Step[], format: Format): string {
  const script: string[] = [];
  /** Shell lines that are not whole by themselves, such as the two ends of a loop around some text. */
  const partial: SourceLocation[] = [];
  let depth = 0;
  let isInParagraph = false;

  for (const [index, step] of steps.entries()) {
    if (step.kind === 'blank') {
      const endsParagraph: boolean = isInParagraph && depth === 0;
      if (depth > 0 || steps[index - 1]?.kind !== 'blank')
        script.push(print(endsParagraph ? `${END_OF_PARAGRAPH}\n` : '\n'));
      isInParagraph &&= !endsParagraph;
    } else if (step.kind === 'text') {
      if (depth === 0 && !isInParagraph) script.push(print(PARAGRAPH));
      isInParagraph ||= depth === 0;
      script.push(compilePieces(shell, step.pieces));
    } else if (step.kind === 'shell') {
      const isWhole = 'script' in tryParse(`{ :\n${step.code}\n}`) && 'script' in tryParse(step.code);
      if (!isWhole) partial.push(step.location);
      script.push(isWhole ? shell.withLocation(step.location, step.code) : step.code);
    } else if (step.kind === 'open') {
      depth++;
      script.push('{ :');
    } else if (step.kind === 'close') {
      // The block goes through a file: a pipe would start a subshell, and lose what the block defines.
      const file = `/tmp/.block${depth--}`;
      script.push(`} >${file}`, compileCall(shell, step, format, ` <${file}`));
    } else {
      const [mark] = step.words.at(-1) ?? [];
      const hasOwnWords = step.words.length > 1 || !Object.hasOwn(format.macros, step.name);
      const trails =
        hasOwnWords && step.words.at(-1)?.length === 1 && typeof mark === 'string' && PUNCTUATION.test(mark);
      script.push(
        compileCall(
          shell,
          { ...step, words: step.words.slice(0, trails ? -1 : undefined) },
          format,
          ' </dev/null',
        ),
      );
      script.push(print(`${GLUE}${trails ? mark : ''}\n`));
    }
  }

  const whole = script.join('\n');
  const parsed = partial.length > 0 ? tryParse(whole) : undefined;
  if (parsed && 'message' in parsed)
    throw new Problem('invalid', `this is not valid shell: ${parsed.message}`, partial[0]);
  return whole;
}

function compileCall(
  shell: Shell,
  { name, words, location }: MacroCall,
  format: Format,
  input: string,
): string {
  const word = (pieces: Piece[]): string =>
    pieces.map((piece) => (isText(piece) ? quote(piece) : compileExpansion(piece))).join('');
  const check = Object.hasOwn(format.macros, name)
    ? ''
    : `command -v ${name} >/dev/null || __unknown ${name}\n`;
  return shell.withLocation(
    location,
    `${check}${[quote(commandName(name)), ...words.map(word)].join(' ')}${input}`,
  );
}

function macroCommands({ macros }: Format): Command[] {
  return Object.entries(macros).map(([name, macro]) =>
    command(commandName(name), async (words, context) => {
      const block = joinPunctuation(await readInput(context));
      return `${macro(words, block === '' ? undefined : block.trimEnd())}\n`;
    }),
  );
}

const unknownMacro = (shell: Shell): Command =>
  command('__unknown', async ([name]) => {
    shell.fail(new Problem('invalid', `there is no macro called "${name}"`, shell.location));
    return '';
  });
