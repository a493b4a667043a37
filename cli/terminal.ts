import { type Diagnostic, formatDiagnostic, uniqueDiagnostics } from '../common/problem.js';

export const FAILURE = 1;
export const MISUSE = 2;

/** Prints a message to standard error, which leaves standard output to results and JSON logs. */
export const say = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

/** Removes control characters, so that a site's text cannot send escape sequences to the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export const pluralize = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** One to a line, as `file:line: message`. */
export function report(diagnostics: Diagnostic[], write: (line: string) => void): void {
  for (const { severity, message, ...location } of uniqueDiagnostics(diagnostics)) {
    write(
      printable(
        formatDiagnostic({ ...location, message: severity === 'warning' ? `warning: ${message}` : message }),
      ),
    );
  }
}

/** A count of files that shows itself once the work has taken a while: in place on a terminal, and as lines in a log. */
export class Progress {
  count = 0;
  readonly #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  constructor(label: string, { quiet }: { quiet?: boolean }) {
    const { isTTY } = process.stderr;
    const show = (): void => {
      this.#isShown = isTTY;
      process.stderr.write(`${label}: ${pluralize(this.count, 'file')}${isTTY ? '\r' : '\n'}`);
    };
    this.#timer = quiet ? undefined : setInterval(show, isTTY ? 250 : 2000).unref();
  }

  step(): void {
    this.count++;
  }

  end(): void {
    clearInterval(this.#timer);
    if (this.#isShown) process.stderr.clearLine(0);
    this.#isShown = false;
  }
}

/**
 * Resolves on Ctrl-C or SIGTERM. Later signals are ignored, because npm passes on one that the
 * terminal has already sent.
 */
export function interrupted(): Promise<string> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

/** Exits on a signal through `process.exit`, so that `exit` handlers remove temporary files. */
export function exitOnSignal(): void {
  void interrupted().then((signal) => process.exit(signal === 'SIGINT' ? 130 : 143));
}
