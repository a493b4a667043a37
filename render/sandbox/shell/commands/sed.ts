/**
 * The interpreter's sed has no `-z`, no back-references in a pattern and no `\U` or the like, and misreads some
 * backslashes. So the commonest kind of script, which is made of `s` commands alone, is run here.
 */
import type { Command } from 'just-bash';
import { type CommandContext, command, parseFlags, readInput, runOriginal } from './command.js';
import { BRACKETS, posixRegExp, withWordEdges } from './patterns.js';

const SUBSTITUTION = new RegExp(
  String.raw`(?<=^|[\s;{/\d$])(?:(?<line>\d+)|/(?<address>(?:\\.|[^\\/])*)/)?s(?<end>[^\w\s\\])` +
    String.raw`(?<pattern>(?:\\.|(?=(?<set>${BRACKETS}))\k<set>|(?!\k<end>)[^\\[])*)\k<end>` +
    String.raw`(?<replacement>(?:\\.|(?!\k<end>)[^\\])*)\k<end>(?<flags>[gpiI\d]*)`,
  'gs',
);
type Substitution = Partial<Record<'line' | 'address' | 'end' | 'pattern' | 'replacement' | 'flags', string>>;

const ADDRESS = /(?<=^|[;{,\n] {0,8})\/(?:\\.|[^\\/\n])*\//g;

const FLAGS = {
  expression: { type: 'string', short: 'e', multiple: true },
  'regexp-extended': { type: 'boolean', short: 'E' },
  r: { type: 'boolean', short: 'r' },
  quiet: { type: 'boolean', short: 'n' },
  'null-data': { type: 'boolean', short: 'z' },
  'in-place': { type: 'boolean', short: 'i' },
} as const;
type Flags = ReturnType<typeof parseFlags<typeof FLAGS>>['values'];

const escapesIn = (text = ''): string => text.match(/\\./gs)?.join('') ?? '';

const isBeyondInterpreter = ({ pattern, replacement }: Substitution): boolean =>
  /[1-9]/.test(escapesIn(pattern)) || /[ULul]/.test(escapesIn(replacement));

export const sed: Command = command('sed', async (raw, context) => {
  const args = raw.flatMap((arg) =>
    arg.startsWith('--expression=') ? ['-e', arg.replace(/.*?=/, '')] : arg,
  );
  const { values, positionals } = flagsOf(args);
  const script = values.expression?.join('\n') ?? positionals.shift() ?? '';
  const substitutions = Array.from(script.matchAll(SUBSTITUTION), ({ groups }) => groups as Substitution);

  if (substitutions.length > 0 && !/[^\s;]/.test(script.replace(SUBSTITUTION, ''))) {
    return runOn(context, positionals, substitutions, values);
  }
  if (values['null-data'] || substitutions.some(isBeyondInterpreter)) {
    throw new Error('-z, back-references and changes of case work only in a script of s commands alone');
  }
  return runOriginal(
    context,
    args.map((arg) => (arg === '--regexp-extended' ? '-E' : withEdgesInPatterns(arg))),
  );
});

/** Elsewhere in a script, `\<` is a bracket. */
function withEdgesInPatterns(script: string): string {
  return script.replace(ADDRESS, withWordEdges).replace(SUBSTITUTION, (raw, ...rest) => {
    const { pattern = '' } = rest.at(-1) as Substitution;
    return raw.replace(pattern, withWordEdges);
  });
}

/** Flags that are not known here are left to the interpreter. */
function flagsOf(args: string[]): { values: Flags; positionals: string[] } {
  try {
    return parseFlags(args, FLAGS);
  } catch {
    return { values: {}, positionals: [] };
  }
}

async function runOn(
  context: CommandContext,
  files: string[],
  script: Substitution[],
  flags: Flags,
): Promise<string> {
  if (!flags['in-place']) {
    let input = '';
    // A file's last line ends with the file.
    for (const file of files.length > 0 ? files : ['-']) {
      if (input !== '' && !input.endsWith('\n')) input += '\n';
      input += await readInput(context, [file]);
    }
    return edit(input, script, flags);
  }
  for (const file of files) {
    const text = edit(await readInput(context, [file]), script, flags);
    await context.fs.writeFile(context.fs.resolvePath(context.cwd, file), text);
  }
  return '';
}

function edit(input: string, script: Substitution[], options: Flags): string {
  const isExtended = Boolean(options['regexp-extended'] ?? options.r);
  const steps = script.map(({ line, address = '', end, pattern = '', replacement = '', flags = '' }) => ({
    line,
    address: posixRegExp(address, isExtended),
    pattern: posixRegExp(
      pattern.replace(/\\./gs, (pair) => (pair[1] === end ? `[${end}]` : pair)) || address,
      isExtended,
      /i/i.test(flags) ? 'gi' : 'g',
    ),
    replacement,
    flags,
  }));
  const separator = options['null-data'] ? '\0' : '\n';
  const records = input.split(separator);
  let output = '';

  for (let [index, text] of records.entries()) {
    const end = index < records.length - 1 ? separator : '';
    if (text + end === '') break;
    for (const { line, address, pattern, replacement, flags } of steps) {
      if ((line && Number(line) !== index + 1) || !address.test(text)) continue;
      const first = Number(/\d+/.exec(flags) ?? 1);
      let count = 0;
      text = text.replace(pattern, (...groups: string[]) =>
        ++count === first || (count > first && flags.includes('g'))
          ? filled(replacement, groups.slice(0, -2))
          : (groups[0] as string),
      );
      if (count >= first && flags.includes('p')) output += text + end;
    }
    if (!options.quiet) output += text + end;
  }
  return output;
}

/** `\U` and `\L` last until `\E`, while `\u` and `\l` change one character. */
function filled(replacement: string, groups: (string | undefined)[]): string {
  const inCase = (text: string, mark: string): string =>
    /u/i.test(mark) ? text.toUpperCase() : /l/i.test(mark) ? text.toLowerCase() : text;
  let [lasting, next] = ['', ''];

  return replacement.replace(/\\(x[\da-fA-F]{2}|.)|&|[^\\&]+/gs, (token, escaped = '') => {
    if (escaped.length > 1) return String.fromCharCode(Number(`0${escaped}`));
    if (/[ULE]/.test(escaped)) lasting = escaped;
    if (/[ul]/.test(escaped)) next = escaped;
    if (/[ULEul]/.test(escaped)) return '';

    const isGroup = token === '&' || /\d/.test(escaped);
    if (Number(escaped) >= groups.length) throw new Error(`${token} refers to no group`);
    const piece = isGroup
      ? (groups[Number(escaped)] ?? '')
      : ({ n: '\n', r: '\r', t: '\t' }[escaped as string] ?? (escaped || token));
    const text = inCase(piece, lasting).replace(/^./su, (first) => inCase(first, next));
    if (text) next = '';
    return text;
  });
}
