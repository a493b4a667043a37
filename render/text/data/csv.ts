import { parse } from 'csv-parse/sync';
import { Problem, warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import type { SourceText } from '../source-text.js';

/** Excel names the delimiter on a first line of its own. */
const DELIMITER_LINE = /^sep=(.)\n/i;
const DELIMITERS = [',', ';', '\t'];

/** The rows of a CSV or TSV file, of which the first is its header. Blank rows, and spaces around a value, do not count. */
export function parseCsv(source: SourceText, report: Reporter): string[][] {
  const { path, text } = source;
  const named = DELIMITER_LINE.exec(text)?.[1];
  const delimiter = named ?? findDelimiter(source);
  const rows = readRows(source, delimiter, named ? 2 : 1);
  const fault = findHeaderFault(rows);
  if (fault) {
    const line = text.split('\n').findIndex((each) => /[^\s,;"]/.test(each) && !/^sep=.$/i.test(each)) + 1;
    report(warning(`the first row must name the columns, but ${fault}`, { path, line }));
  }
  return rows;
}

/** Spreadsheets in many countries save "CSV" with semicolons or tabs, so those serve where the first line has no comma. */
function findDelimiter({ path, text }: SourceText): string {
  if (/\.tsv$/i.test(path)) return '\t';
  const unquoted = text.slice(0, 8192).replace(/"[^"]*"/g, 'x');
  const [first = '', ...later] = unquoted.split('\n').filter((line) => line.trim());
  const ofFirst = DELIMITERS.find((each) => first.includes(each));
  // A title has no delimiter. The rows below it are split all the same, so that it is seen to be no header.
  const sample = later.slice(0, 5);
  return (
    ofFirst ??
    DELIMITERS.find((each) => sample.length > 1 && sample.every((line) => line.includes(each))) ??
    ','
  );
}

function readRows({ path, text }: SourceText, delimiter: string, fromLine: number): string[][] {
  try {
    const rows = parse(text, { delimiter, fromLine, trim: true, relaxColumnCount: true, relaxQuotes: true });
    return rows.filter((row) => row.some(Boolean));
  } catch (error) {
    const { message, lines } = error as Error & { lines?: number };
    throw new Problem('invalid', message, { path, line: lines });
  }
}

function findHeaderFault([header = [], ...rows]: string[][]): string | undefined {
  const names = header.filter(Boolean);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) return `it has "${repeated}" twice`;
  // A first column of row numbers often has no name.
  const findUnnamed = (row: string[]): number => row.findIndex((value, at) => at > 0 && value && !header[at]);
  const unnamed = rows.map(findUnnamed).find((at) => at !== -1);
  if (unnamed === undefined) return undefined;
  return `it has no name for column ${unnamed + 1}; remove any title above the names, and quote any value with a comma`;
}
