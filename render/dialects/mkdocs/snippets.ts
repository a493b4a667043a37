/** PyMdown's snippets: `--8<-- "file"`. */

import { posix } from 'node:path';
import { enforceLimit } from '../../../common/limits.js';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateOffset, readIncluded, replaceAsync, selectPart } from '../../site/includes.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';

export interface SnippetOptions {
  /** Each may begin with `$docs_dir`, `$config_dir` or `$page_dir`. */
  folders: string[];
  /** The files that follow every page. */
  appended: string[];
  staysInFolders: boolean;
  dedents: boolean;
}

/** `--8<-- "file"`, or several files between two such lines. A leading `;` escapes one. */
const SNIPPET =
  /^([ \t]*)(;?)-+8<-+(?:[ \t]+(["'])(.+)\3[ \t]*$|[ \t]*\n((?:.*\n){1,100}?)[ \t]*-+8<-+[ \t]*$)/gm;
const SECTION_MARK = /^.*(?<![;-])-+8<-+[ \t]+\[ *(start|end) *: *([\w-]+) *\].*\n?/gm;
/** A file, and then a section's name or ranges of lines: `a.py:setup`, or `a.py:1:2,-3:`. */
const SELECTION = /^(.*?)(?::([a-z][\w-]*)|:([-\d:,]*))?$/i;

export function expandSnippets(
  context: RenderContext,
  page: SourceText,
  options: SnippetOptions,
  root: string,
): Promise<string> {
  const starts: Record<string, string> = {
    $docs_dir: root,
    $config_dir: '',
    $page_dir: parentFolder(page.path),
  };
  const folders = options.folders.map((folder) =>
    posix.join(
      '.',
      folder.replace(/^\$\w+/, (name) => starts[name] ?? name),
      '/',
    ),
  );
  const findCandidates = (file: string): string[] =>
    folders.flatMap((folder) => {
      const path = posix.join(folder, file);
      return !options.staysInFolders || folder === './' || path.startsWith(folder) ? path : [];
    });

  const expand = (source: SourceText, chain: string[]): Promise<string> =>
    replaceAsync(source.text.replace(SECTION_MARK, ''), SNIPPET, async (match) => {
      const [whole, indent = '', escaped, , single, list = ''] = match;
      if (escaped) return whole.replace(';', '');
      const location = locateOffset(source, match.index);
      let result = '';
      for (const line of (single ?? list.trimEnd()).split('\n').map((each) => each.trim())) {
        if (line === '') result += '\n';
        if (/^(;|$)/.test(line)) continue;
        const [, file = '', section, ranges] = SELECTION.exec(line) ?? [];
        const candidates = findCandidates(file);
        if (candidates.length === 0)
          context.report(warning(`the included file ${file} is outside base_path`, location));
        const included = candidates.length > 0 && (await readIncluded(context, candidates, chain, location));
        if (!included) continue;
        const part = section
          ? selectPart(included.text, SECTION_MARK, section)
          : selectLines(included.text, ranges);
        if (part === undefined)
          context.report(warning(`${included.path} has no section called ${section}`, location));
        const own = (part ?? '').replace(SECTION_MARK, '').trimEnd();
        const text = options.dedents && (section || ranges) ? dedent(own) : own;
        result += `${await expand({ ...included, text }, [...chain, file])}\n`;
        enforceLimit(context.limits, 'pageBytes', result.length, location);
      }
      return result.trimEnd().replace(/^(?=.)/gm, indent);
    });

  const appended = options.appended.map((file) => `\n\n--8<-- "${file}"\n`).join('');
  return expand({ ...page, text: page.text + appended }, []);
}

/** Lines count from 1, or from the end if they are negative. The empty line after a file's last counts too. */
function selectLines(text: string, ranges = ''): string {
  const lines = text.split('\n');
  const selected = ranges.split(',').flatMap((range) => {
    const [from = 0, to = 0] = range.split(':').map(Number);
    return lines.slice(from > 0 ? from - 1 : from, to < 0 ? lines.length + 1 + to : to || undefined);
  });
  return selected.join('\n');
}

function dedent(text: string): string {
  const indents = text.match(/^[ \t]*(?=\S)/gm) ?? [];
  const shared = indents.reduce((least, { length }) => Math.min(least, length), indents[0]?.length ?? 0);
  return text.replace(new RegExp(`^[ \\t]{${shared}}`, 'gm'), '');
}
