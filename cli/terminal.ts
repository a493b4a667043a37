/** Words for a person go to standard error, which leaves standard output to results and JSON logs. */
export const say = (line: string): void => void process.stderr.write(`${line}\n`);

/**
 * Resolves on Ctrl-C or SIGTERM. Later signals are ignored, because npm passes on one that the
 * terminal has already sent.
 */
export function interrupted(): Promise<string> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}
