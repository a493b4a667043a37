/** YAML and front matter as Jekyll finds them, which tolerates more than the other tools do. */

import type { Document, YAMLError } from 'yaml';
import { Problem, warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { asTable, type Data, type Table } from '../../text/data/data.js';
import { toData } from '../../text/data/parse.js';
import { readValue } from '../../text/data/scalars.js';
import { parseSimpleYaml } from '../../text/data/simple-yaml.js';
import { readDocument, readValues } from '../../text/data/yaml.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';

const LIMITS = { values: 2_000_000, depth: 64 };
/** Ruby accepts these. */
const TOLERATED = ['MULTIPLE_DOCS', 'BAD_INDENT', 'TAG_RESOLVE_FAILED'];
/** A line at the margin that starts no key or item. Ruby lets a quoted text go on there. */
const CONTINUATION = /^(?![\s#-]|[^\s:]{1,80}:(\s|$)|$)/gm;

export function parseRubyYaml({ path, text, line }: SourceText): Data {
  const fail = (reason: string, offset = 0): never => {
    throw new Problem('invalid', `this is not valid YAML: ${reason}`, {
      path,
      line: lineCounter(text, line)(offset),
    });
  };
  const simple = parseSimpleYaml(text);
  if (simple) return toData(simple, fail);

  const findError = ({ errors }: Document): YAMLError | undefined =>
    errors.find(({ code }) => !TOLERATED.includes(code));
  const document = readDocument(text);
  const error = findError(document);
  const mended = error ? readDocument(text.replace(CONTINUATION, '    ')) : document;
  if (error && findError(mended)) fail(error.message, error.pos[0]);
  const read = readValues(mended, text, readValue);
  return read.error ? fail(read.error.reason) : toData(read.value, fail, LIMITS);
}

export interface Sections {
  /** Absent if the file has no front matter. */
  head?: SourceText;
  body: SourceText;
}

/** Jekyll's front matter begins on the first line, and takes the blank lines after it. */
export function splitSource(path: string, text: string): Sections {
  const opening = /^---[ \t]*\n/.exec(text)?.[0];
  if (!opening) return { body: { path, text, line: 1 } };
  const closing = Object.assign(/^(?:---|\.\.\.)\s*$\n?/gm, { lastIndex: opening.length });
  const end = closing.exec(text);
  return {
    head: { path, text: text.slice(opening.length, end?.index ?? 0), line: 2 },
    body: { path, text: text.slice(closing.lastIndex), line: lineCounter(text)(closing.lastIndex) },
  };
}

/** As in Jekyll, front matter that cannot be read is a warning, and the page goes without it: the result is undefined. */
export function parseFrontMatter({ head }: Sections, report: Reporter): Table | undefined {
  try {
    return asTable(head && parseRubyYaml(head));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    report(warning(`${error.message}; the front matter is not used`, error.location));
    return undefined;
  }
}
