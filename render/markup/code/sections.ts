import { convertDocMarkup } from './doc-markup.js';
import { formatTags } from './doc-tags.js';
import { fenceExamples } from './examples.js';
import type { CodeLine } from './lines.js';

/** Some prose, and the code that follows it. */
export interface Section {
  /** Markdown. */
  prose: string;
  code: CodeLine[];
}

const UNDERLINE = /^\s*(={3,}|-{3,})\s*$/;
const BANNER = /^\s*([#/;%])\1{3,}\s*$/;

export function splitSections(lines: CodeLine[], traits: string[]): Section[] {
  const sections: Section[] = [];
  let prose: string[] = [];
  let code: CodeLine[] = [];
  let isInFence = false;

  function close(): void {
    const first = code.findIndex(({ raw }) => raw.trim());
    const section = {
      prose: toMarkdown(prose, traits),
      code: first === -1 ? [] : code.slice(first, code.findLastIndex(({ raw }) => raw.trim()) + 1),
    };
    if (section.prose || section.code.length > 0) sections.push(section);
    prose = [];
    code = [];
    isInFence = false;
  }

  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as CodeLine;
    if (line.prose === undefined) {
      code.push(line);
    } else if (line.describes !== undefined) {
      // A docstring is set beside the definition that it follows.
      const definition = code.splice(Math.max(0, code.length - (at - line.describes)));
      if (code.length > 0) close();
      prose.push('', line.prose);
      while (lines[at + 1]?.prose !== undefined) prose.push(lines[++at]?.prose as string);
      code = definition;
    } else {
      if (code.length > 0) close();
      prose.push(BANNER.test(line.prose) ? '' : line.prose);
      if (/^\s*(```|~~~)/.test(line.prose)) isInFence = !isInFence;
      // An underline or a rule ends its section, as it does in Docco and Hyakko.
      if (!isInFence && UNDERLINE.test(line.prose) && prose.slice(0, -1).join('').trim()) close();
    }
  }
  close();
  return sections;
}

function toMarkdown(lines: string[], traits: string[]): string {
  const isRoxygen = traits.includes('roxygen') && lines.some((line) => line.startsWith("'"));
  // Go sets an example off with a tab. Where no line begins with a space, a tab is just what follows the marker.
  const margin = isRoxygen ? /^'? ?/ : lines.some((line) => line.startsWith(' ')) ? /^ / : /^\t/;
  const text = convertDocMarkup(
    fenceExamples(
      lines.map((line) => line.replace(margin, '')),
      traits,
    ),
    traits,
  );
  const first = text.findIndex((line) => line.trim());
  return first === -1 ? '' : formatTags(text.slice(first), { roxygen: isRoxygen }).trimEnd();
}
