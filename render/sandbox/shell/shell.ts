import { Bash, type BashExecResult, type BashOptions, type Command, defineCommand } from 'just-bash';
import { exceeded, type Place, Problem, type Site, warning } from '../../engine/dialect.js';
import { annotate, SOURCING } from './annotate.js';
import { BUILT_IN_COMMANDS, extraCommands } from './commands/all.js';
import { readAsText } from './commands/read.js';
import { SandboxFileSystem, SITE_ROOT, sitePath } from './file-system.js';
import { mended } from './mend.js';
import { quote } from './quote.js';
import { mayReadClock, standingStill } from './stillness.js';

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
  /** What is blamed for errors that arise at no known line. */
  place: Place;
}

const MAX_WARNINGS = 100;
const BASE_VARIABLES = { HOME: '/tmp', PATH: '/usr/bin:/bin', TMPDIR: '/tmp', USER: 'user' };
const INTERNAL_VARIABLE =
  /^(_|[^A-Za-z_].*|.*\W.*|BASH.*|SHELLOPTS|PIPESTATUS.*|FUNCNAME|LINENO|OLDPWD|OPTIND|PWD)$/s;
/** The interpreter's words for a limit. A script's own complaint, say of some server's rate limit, is not one. */
const LIMIT_MESSAGE = new RegExp(
  `^(bash|${BUILT_IN_COMMANDS.join('|')}): .*(executionLimits|(limit exceeded|exceeded max|too many iterations)[a-z ]*\\(\\d[^()]*\\)$)`,
);

/** A shell for a site's code. It is an interpreter over a virtual file system: no process, no network. */
export class Shell {
  readonly site: Site;
  readonly #options: ShellOptions;
  readonly #devices: ((text: string) => void)[] = [];
  readonly #functions: Record<string, string>;
  #place: Place;
  #isSourcing = false;
  #warnings = 0;
  #clock = 0;
  #failure: Problem | undefined;
  #abort = new AbortController();

  constructor(site: Site, options: ShellOptions) {
    this.site = site;
    this.#options = options;
    this.#place = options.place;
    this.#functions = { ...options.state?.functions };
  }

  /** Where the script now is, as far as is known. */
  get place(): Place {
    return this.#place;
  }

  /** The statements, made so that their errors become warnings about this place. */
  blaming(place: Place, statements: string): string {
    const device = this.#at(place);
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
    const script = paths.map((path) => `${SOURCING}. ${quote(`${SITE_ROOT}/${path}`)}`).join('\n');
    let listing = '';
    const keep = defineCommand('__keep', async ([text = '']) => {
      listing = text;
      return { stdout: '', stderr: '', exitCode: 0 };
    });
    const { env } = await this.#execute(`${script}\nset +eu; __keep "$(declare -F; declare -p)"`, '', [keep]);
    const initial = await new Shell(this.site, { place: this.#place }).#execute(':', '', []);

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
    const { site } = this;
    const { state = {}, prelude = '', commands } = this.#options;
    const { shellCommands, outputBytes, includeDepth } = site.limits;
    const customCommands = [...extraCommands(site), ...(commands?.(this) ?? []), ...more];
    const settings: BashOptions = {
      fs: new SandboxFileSystem({
        site,
        commands: new Set([...BUILT_IN_COMMANDS, ...customCommands.map(({ name }) => name)]),
        device: (path, text) => this.#write(path, text),
        reading: (path, text, isExecuted) => this.#reading(path, text, isExecuted),
      }),
      cwd: SITE_ROOT,
      env: BASE_VARIABLES,
      commands: BUILT_IN_COMMANDS,
      customCommands,
      sleep: async () => {},
      // It guards against code made from strings, which workers are started unable to run at all.
      defenseInDepth: false,
      executionLimits: {
        maxCommandCount: shellCommands,
        maxLoopIterations: shellCommands,
        maxAwkIterations: shellCommands * 10,
        maxSedIterations: shellCommands,
        maxStringLength: outputBytes,
        maxHeredocSize: outputBytes,
        maxCallDepth: 100 + includeDepth * 2,
        maxSubstitutionDepth: 50 + includeDepth * 2,
        // The interpreter's clock stands still, so the time is kept for it.
        maxExecutionTimeMs: Number.POSITIVE_INFINITY,
      },
    };

    const whole = [prelude, ...Object.values(state.functions ?? {}), state.declarations ?? '', script].join(
      '\n',
    );
    this.#notice(whole);
    const options = { rawScript: true, stdin, env: state.variables, signal: this.#abort.signal };
    const result = await standingStill(
      () => this.#look(),
      () => {
        const bash = new Bash(settings);
        bash.registerTransformPlugin(readAsText);
        return bash.exec(whole, options);
      },
    ).catch((error: unknown) => {
      if (this.#failure) throw this.#failure;
      throw error instanceof Problem
        ? error
        : new Problem('invalid', `the script failed: ${(error as Error).message}`, this.#place);
    });
    if (!this.#failure) this.#complain(result.stderr, this.#place);
    if (this.#failure) throw this.#failure;
    return result;
  }

  /** A file to send errors to. Opening it also says that the script has got this far. */
  #at(place: Place): string {
    return this.#device((text) => {
      this.#place = place;
      this.#complain(text, place);
    });
  }

  #device(write: (text: string) => void): string {
    return `/dev/${this.#devices.push(write) - 1}`;
  }

  #write(path: string, text: string): void {
    if (path === '/dev/sourcing') this.#isSourcing = true;
    else this.#devices[Number(path.slice('/dev/'.length))]?.(text);
  }

  #reading(file: string, text: string, isExecuted: boolean): string {
    const isSourced = this.#isSourcing;
    this.#isSourcing = false;
    this.#notice(text);
    if (!isSourced) return isExecuted ? (launcherFor(text) ?? mended(text)) : text;
    const path = sitePath(file);
    return annotate(mended(text), {
      at: (line) => this.#at({ path, line }),
      defining: (name, definition) =>
        this.#device(() => {
          this.#functions[name] = definition;
        }),
      syntaxError: (line, message) => this.#complain(message, { path, line }),
    });
  }

  /** The interpreter looks at the clock before every command, which is the moment to stop it if time is up. */
  #look(): number {
    if (this.site.isOverdue()) this.fail(exceeded(this.site.limits, 'renderMs', this.#place));
    return this.#clock;
  }

  #notice(script: string): void {
    if (mayReadClock(script)) this.#clock = this.site.now();
  }

  #complain(stderr: string, place: Place): void {
    for (const line of stderr.split('\n', MAX_WARNINGS)) {
      const message = line
        .replace(/^bash: (line \d+: )?/, '')
        .trim()
        .slice(0, 500);
      if (message && this.#warnings++ < MAX_WARNINGS) this.site.report(warning(message, place));
    }
    const overrun = stderr
      .slice(-1000)
      .split('\n')
      .findLast((line) => LIMIT_MESSAGE.test(line));
    if (overrun) this.fail(this.#limitProblem(overrun, place));
  }

  #limitProblem(message: string, place: Place): Problem {
    const { limits } = this.site;
    if (/too many (commands|iterations)|max(Loop|Awk|Sed)Iterations|maximum iterations/.test(message))
      return exceeded(limits, 'shellCommands', place);
    if (/string length|output size|here-?doc/.test(message)) return exceeded(limits, 'outputBytes', place);
    const cause = message.replace(/^bash: |, increase executionLimits.*/g, '');
    return new Problem('render-limit', `the script exceeds a limit of the shell: ${cause}`, place);
  }
}

/** The interpreter runs every script as shell. One whose `#!` line names something else is handed to that. */
function launcherFor(script: string): string | undefined {
  const [, program, args] = /^#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:-S[ \t]+)?)?([\w.+-]+)(.*)/.exec(script) ?? [];
  return program && !/^(ba|da|k|z|a)?sh$/.test(program) ? `${program}${args} "$0" "$@"` : undefined;
}
