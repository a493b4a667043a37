/** docket: named sections of comments, gathered across files, and nested by reference. */
import type { Limits } from '../../../common/limits.js';
import { enforceLimit } from '../../../common/limits.js';
import type { SourceLocation } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import { escapeRegExp } from '../../text/escape.js';
import type { CodeLine } from './lines.js';

export type Brackets = [open: string, close: string];

/** One comment block that adds to a named section. */
export interface Fragment {
  name: string;
  key: string;
  path: string;
  /** The line of its header. */
  line: number;
  lines: string[];
  isVerbatim: boolean;
}

const VERBATIM = /^verbatim:/;

/** Matches a name between the brackets. */
export function referencePattern([open, close]: Brackets): RegExp {
  const before = escapeRegExp(open);
  const behind = escapeRegExp(close);
  return new RegExp(`(?<!${before})${before}((?:(?!${before}|${behind})\\S){1,200})${behind}`, 'g');
}

export function findFragments(path: string, lines: CodeLine[], brackets: Brackets): Fragment[] {
  const header = new RegExp(`^${referencePattern(brackets).source}$`);
  const fragments: Fragment[] = [];
  let open: Fragment | undefined;
  for (const [index, { raw, prose }] of lines.entries()) {
    if (open?.isVerbatim) {
      open.lines.push(raw);
    } else if (prose === undefined) {
      open = undefined;
    } else if (open) {
      open.lines.push(prose);
    } else {
      const [, name, key = ''] = /^(.+?)(?:\[(.*)\])?$/.exec(header.exec(prose.trim())?.[1] ?? '') ?? [];
      if (!name) continue;
      open = {
        name: name.replace(VERBATIM, ''),
        key,
        path,
        line: index + 1,
        lines: [],
        isVerbatim: VERBATIM.test(name),
      };
      fragments.push(open);
    }
  }
  return fragments;
}

/** Groups fragments by section name, sorted by key and then in the order found. */
export function groupFragments(fragments: Fragment[]): Map<string, Fragment[]> {
  const sections = new Map<string, Fragment[]>();
  for (const fragment of fragments.toSorted((a, b) => Number(a.key > b.key) - Number(a.key < b.key))) {
    if (!sections.has(fragment.name)) sections.set(fragment.name, []);
    sections.get(fragment.name)?.push(fragment);
  }
  return sections;
}

/** The fragments of a section, and of all that it refers to. */
export function reachable(name: string, sections: Map<string, Fragment[]>, brackets: Brackets): Fragment[] {
  const names = new Set([name]);
  const reference = referencePattern(brackets);
  for (const each of names) {
    for (const { lines } of sections.get(each) ?? []) {
      for (const [, inner = ''] of lines.join('\n').matchAll(reference))
        names.add(inner.replace(VERBATIM, ''));
    }
  }
  return [...names].flatMap((each) => sections.get(each) ?? []);
}

/** A section's text with its references filled in. One to a section that does not exist stays as it is. */
export function expandSection(
  root: string,
  sections: Map<string, Fragment[]>,
  brackets: Brackets,
  limits: Limits,
): string {
  const reference = referencePattern(brackets);
  const done = new Map<string, { text: string; height: number }>();

  function expand(name: string, chain: string[], from: SourceLocation): { text: string; height: number } {
    if (chain.includes(name))
      throw new Problem('invalid', `the sections form a loop: ${[...chain, name].join(' → ')}`, from);
    const known = done.get(name);
    enforceLimit(limits, 'includeDepth', chain.length + (known?.height ?? 0), from);
    if (known) return known;

    let size = 0;
    let height = 0;
    const lines = (sections.get(name) ?? []).flatMap(({ path, line: first, lines, isVerbatim }) =>
      lines.map((line, index) => {
        const location = { path, line: first + index + 1 };
        const fill = (raw: string, target: string): string => {
          const inner = target.replace(VERBATIM, '');
          if (isVerbatim || !sections.has(inner)) return raw;
          const result = expand(inner, [...chain, name], location);
          height = Math.max(height, result.height + 1);
          size += result.text.length;
          enforceLimit(limits, 'outputBytes', size, location);
          return result.text;
        };
        // A reference alone on its line takes the line's place, or indentation would pile up into a code block.
        const [only] = line.matchAll(reference);
        const isAlone =
          only?.[0] === line.trim() && !isVerbatim && sections.has(String(only[1]).replace(VERBATIM, ''));
        return (isAlone ? line.trim() : line).replace(reference, fill);
      }),
    );
    const result = { text: lines.join('\n'), height };
    done.set(name, result);
    return result;
  }

  return `${expand(root, [], {}).text}\n`;
}
