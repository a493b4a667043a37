import { type Diagnostic, describe, uniqueDiagnostics } from '../storage/problem.js';

export const FAILURE = 1;
export const MISUSE = 2;

/** Words for a person go to standard error, which leaves standard output to results and JSON logs. */
export const say = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

/** A site's text must not be able to command the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** One to a line, as `file:line: message`. */
export function report(diagnostics: Diagnostic[], write: (line: string) => void): void {
  for (const { severity, message, ...place } of uniqueDiagnostics(diagnostics)) {
    write(
      printable(describe({ ...place, message: severity === 'warning' ? `warning: ${message}` : message })),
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
      process.stderr.write(`${label}: ${counted(this.count, 'file')}${isTTY ? '\r' : '\n'}`);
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

/** For a command with nothing to finish: a signal ends it by way of its `exit` handlers, which clear up. */
export function exitOnSignal(): void {
  void interrupted().then((signal) => process.exit(signal === 'SIGINT' ? 130 : 143));
}
