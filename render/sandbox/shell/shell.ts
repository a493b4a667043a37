import { Bash, type BashExecResult, type BashOptions, type Command, defineCommand } from 'just-bash';
import { limitError } from '../../../common/limits.js';
import type { SourceLocation } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { annotate } from './annotate.js';
import { BUILT_IN_COMMANDS, extraCommands } from './commands/all.js';
import type { Budget } from './commands/command.js';
import { SandboxFileSystem, SITE_ROOT, sitePath } from './file-system.js';
import { mayReadClock, withFrozenClock } from './frozen-clock.js';
import { quote } from './quote.js';
import { Rewriter } from './workarounds/rewriter.js';

/** What a script leaves behind, as JSON, so that a later shell can start where it ended. */
export interface ShellState {
  variables: Record<string, string>;
  /** By name: each function's definition, as it was written. */
  functions: Record<string, string>;
  /** Commands that restore the arrays and the list of exported variables. */
  declarations: string;
}

export interface ShellOptions {
  state?: Partial<ShellState>;
  /** Functions that the state's own may replace. */
  prelude?: string;
  commands?(shell: Shell): Command[];
  /** Where errors are reported when no line is known. */
  location: SourceLocation;
}

const MAX_WARNINGS = 100;
const BASE_VARIABLES = { HOME: '/tmp', PATH: '/usr/bin:/bin', TMPDIR: '/tmp', USER: 'user' };
const INTERNAL_VARIABLE =
  /^(_|[^A-Za-z_].*|.*\W.*|BASH.*|SHELLOPTS|PIPESTATUS.*|FUNCNAME|LINENO|OLDPWD|OPTIND|PWD)$/s;
/** Matches just-bash's own limit errors, and not a script's message that only mentions a limit. */
const LIMIT_MESSAGE = new RegExp(
  `^(bash|${BUILT_IN_COMMANDS.join('|')}): .*(executionLimits|(limit exceeded|exceeded max|too many iterations)[a-z ]*\\(\\d[^()]*\\)$)`,
);

/** A shell for a site's code. It is an interpreter over a virtual file system: no process, no network. */
export class Shell {
  readonly context: RenderContext;
  readonly #options: ShellOptions;
  readonly #devices: ((text: string) => void)[] = [];
  readonly #functions: Record<string, string>;
  #location: SourceLocation;
  #isConfiguring = false;
  #warnings = 0;
  #clock = 0;
  #failure: Problem | undefined;
  #abort = new AbortController();

  constructor(context: RenderContext, options: ShellOptions) {
    this.context = context;
    this.#options = options;
    this.#location = options.location;
    this.#functions = { ...options.state?.functions };
  }

  /** Where the script now is, as far as is known. */
  get location(): SourceLocation {
    return this.#location;
  }

  /** Wraps statements so that their errors become warnings at `location`. */
  withLocation(location: SourceLocation, statements: string): string {
    const device = this.#at(location);
    return `{ : >${device}\n${statements}\n} 2>>${device}`;
  }

  /** Stops the script, whose run then throws this. */
  fail(problem: Problem): void {
    this.#failure ??= problem;
    this.#abort.abort();
  }

  /** Runs a script. A failing command is a warning; only a limit or `fail` makes it throw. */
  async run(script: string, { stdin = '' } = {}): Promise<{ stdout: string; exitCode: number }> {
    return this.#execute(script, stdin, []);
  }

  /** Sources files of the site, and gives what they leave. */
  async configure(paths: string[]): Promise<ShellState> {
    const script = paths.map((path) => `. ${quote(`${SITE_ROOT}/${path}`)}`).join('\n');
    let listing = '';
    this.#isConfiguring = true;
    const keep = defineCommand('__keep', async ([text = '']) => {
      listing = text;
      return { stdout: '', stderr: '', exitCode: 0 };
    });
    const { env } = await this.#execute(`${script}\nset +eu; __keep "$(declare -F; declare -p)"`, '', [keep]);
    const initial = await new Shell(this.context, { location: this.#location }).#execute(':', '', []);

    const variables = Object.entries(env).filter(
      ([name, value]) => !INTERNAL_VARIABLE.test(name) && initial.env[name] !== value,
    );
    const declared = Array.from(listing.matchAll(/^declare -(\w+) ([^\s=]+).*/gm));
    const isOwn = (name = ''): boolean => !INTERNAL_VARIABLE.test(name);
    const defined = new Set(declared.flatMap(([, flags, name]) => (flags === 'f' ? name : [])));
    return {
      variables: Object.fromEntries(variables.sort(([a], [b]) => (a < b ? -1 : 1))),
      // A script that exits leaves no listing.
      functions: Object.fromEntries(
        Object.entries(this.#functions).filter(([name]) => !listing || defined.has(name)),
      ),
      declarations: declared
        .flatMap(([line, flags = '', name]) => {
          if (/[aA]/.test(flags)) return isOwn(name) && line.endsWith(')') ? line : [];
          return flags.includes('x') && isOwn(name) ? `export ${name}` : [];
        })
        .join('\n'),
    };
  }

  async #execute(script: string, stdin: string, more: Command[]): Promise<BashExecResult> {
    const { context } = this;
    const { state = {}, prelude = '', commands } = this.#options;
    const { shellCommands, outputBytes, includeDepth } = context.limits;
    const rewriter = new Rewriter((path, text) => this.#onSource(path, text));
    const customCommands = [
      ...extraCommands(context, () => this.#newBudget()),
      ...rewriter.commands,
      ...(commands?.(this) ?? []),
      ...more,
    ];
    const settings: BashOptions = {
      fs: new SandboxFileSystem({
        context,
        commands: new Set([...BUILT_IN_COMMANDS, ...customCommands.map(({ name }) => name)]),
        device: (path, text) => this.#write(path, text),
        onRead: (text, isExecuted) => {
          this.#trackClockUse(text);
          return isExecuted ? launcherFor(text) : text;
        },
      }),
      cwd: SITE_ROOT,
      env: BASE_VARIABLES,
      commands: BUILT_IN_COMMANDS,
      customCommands,
      sleep: async () => {},
      // That option blocks `eval`, which workers already forbid with a V8 flag.
      defenseInDepth: false,
      executionLimits: {
        maxCommandCount: shellCommands,
        maxLoopIterations: shellCommands,

        maxStringLength: outputBytes,
        maxHeredocSize: outputBytes,
        maxCallDepth: 100 + includeDepth * 2,
        maxSubstitutionDepth: 50 + includeDepth * 2,
        // The frozen clock would never reach a timeout, so `#readClock` enforces the deadline.
        maxExecutionTimeMs: Number.POSITIVE_INFINITY,
      },
    };

    const whole = [prelude, ...Object.values(state.functions ?? {}), state.declarations ?? '', script].join(
      '\n',
    );
    this.#trackClockUse(whole);
    const options = { rawScript: true, stdin, env: state.variables, signal: this.#abort.signal };
    const result = await withFrozenClock(
      () => this.#readClock(),
      () => {
        const bash = new Bash(settings);
        bash.registerTransformPlugin(rewriter);
        return bash.exec(whole, options);
      },
    ).catch((error: unknown) => {
      if (this.#failure) throw this.#failure;
      throw error instanceof Problem
        ? error
        : new Problem('invalid', `the script failed: ${(error as Error).message}`, this.#location);
    });
    if (!this.#failure) this.#reportErrors(result.stderr, this.#location);
    if (this.#failure) throw this.#failure;
    return result;
  }

  /**
   * A device file that reports what is written to it at `location`. Opening it also updates `this.location`.
   */
  #at(location: SourceLocation): string {
    return this.#device((text) => {
      this.#location = location;
      this.#reportErrors(text, location);
    });
  }

  #device(write: (text: string) => void): string {
    return `/dev/${this.#devices.push(write) - 1}`;
  }

  #write(path: string, text: string): void {
    this.#devices[Number(path.slice('/dev/'.length))]?.(text);
  }

  /** Holds one command's own loops to ten times the limit on commands. */
  #newBudget(): Budget {
    const { limits } = this.context;
    let steps = 0;
    return (textLength = 0) => {
      if (++steps > limits.shellCommands * 10) this.fail(limitError(limits, 'shellCommands', this.#location));
      if (textLength > limits.outputBytes) this.fail(limitError(limits, 'outputBytes', this.#location));
      if (steps % 1000 === 0) this.#readClock();
      if (this.#failure) throw new Error('stopped');
    };
  }

  #onSource(file: string, text: string): string {
    this.#trackClockUse(text);
    if (!this.#isConfiguring) return text;
    const path = sitePath(file);
    return annotate(text, {
      at: (line) => this.#at({ path, line }),
      defining: (name, definition) =>
        this.#device(() => {
          this.#functions[name] = definition;
        }),
      syntaxError: (line, message) => this.#reportErrors(message, { path, line }),
    });
  }

  /**
   * The frozen time. just-bash calls this before every command, so it is also where the deadline is checked.
   */
  #readClock(): number {
    if (this.context.isOverdue()) this.fail(limitError(this.context.limits, 'renderMs', this.#location));
    return this.#clock;
  }

  #trackClockUse(script: string): void {
    if (mayReadClock(script)) this.#clock = this.context.now();
  }

  #reportErrors(stderr: string, location: SourceLocation): void {
    for (const line of stderr.split('\n', MAX_WARNINGS)) {
      const message = line
        .replace(/^bash: (line \d+: )?/, '')
        .trim()
        .slice(0, 500);
      if (message && this.#warnings++ < MAX_WARNINGS) this.context.report(warning(message, location));
    }
    const overrun = stderr
      .slice(-1000)
      .split('\n')
      .findLast((line) => LIMIT_MESSAGE.test(line));
    if (overrun) this.fail(this.#limitProblem(overrun, location));
  }

  #limitProblem(message: string, location: SourceLocation): Problem {
    const { limits } = this.context;
    if (/too many (commands|iterations)|maxLoopIterations|maximum iterations/.test(message))
      return limitError(limits, 'shellCommands', location);
    if (/string length|output size|here-?doc/.test(message))
      return limitError(limits, 'outputBytes', location);
    const cause = message.replace(/^bash: |, increase executionLimits.*/g, '');
    return new Problem('render-limit', `the script exceeds a limit of the shell: ${cause}`, location);
  }
}

/** just-bash would run any executable file as shell, without the workarounds. So it is handed to its `#!` program, or to `sh`. */
function launcherFor(script: string): string {
  const [, program = 'sh', args = ''] =
    /^#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:-S[ \t]+)?)?([\w.+-]+)(.*)/.exec(script) ?? [];
  return `${/^(ba|da|k|z|a)?sh$/.test(program) ? 'sh' : program + args} "$0" "$@"`;
}
