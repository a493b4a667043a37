import { parse } from 'csv-parse/sync';
import { Problem } from '../../../common/problem.js';
import type { SourceText } from '../source-text.js';

/** Excel names the delimiter on a first line of its own. */
const DELIMITER_LINE = /^sep=(.)\n/i;

/**
 * The rows of a CSV or TSV file. Spreadsheets in many countries save "CSV" with semicolons or tabs, so those serve where
 * the first line has no comma.
 */
export function parseCsv({ path, text }: SourceText): string[][] {
  const named = DELIMITER_LINE.exec(text)?.[1];
  const header = /\S.*/.exec(text.slice(0, 8192).replace(/"[^"]*"/g, 'x'))?.[0] ?? '';
  const usual = /\.tsv$/i.test(path) ? '\t' : [',', ';', '\t'].find((each) => header.includes(each));
  try {
    return parse(text, {
      delimiter: named ?? usual ?? ',',
      fromLine: named ? 2 : 1,
      relaxColumnCount: true,
      relaxQuotes: true,
      skipEmptyLines: true,
    });
  } catch (error) {
    const { message, lines } = error as Error & { lines?: number };
    throw new Problem('invalid', message, { path, line: lines });
  }
}
