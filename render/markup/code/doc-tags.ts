/** Turns the `@tags` of Roxygen, and of JSDoc and its like, into Markdown. */

interface Tag {
  name: string;
  lines: string[];
}

const TAG = /^\s{0,3}@([A-Za-z]\w*)(?:\s+|$)/;
const PARAMETER = /^(?:\{(.*?)\}\s+)?(\S+)\s*(?:- )?(.*)$/s;
const LABELS = new Map([
  ['param', 'Parameters'],
  ['return', 'Returns'],
  ['returns', 'Returns'],
  ['todo', 'TODO'],
]);

/** In Roxygen, the first line is also a title, and `@@` is an at sign. */
export function formatTags(lines: string[], { roxygen }: { roxygen: boolean }): string {
  const intro: string[] = [];
  const tags: Tag[] = [];
  let isInFence = false;
  for (const line of lines) {
    if (/^\s*(```|~~~)/.test(line)) isInFence = !isInFence;
    const [opening, name] = (!isInFence && TAG.exec(line)) || [];
    if (opening && name) tags.push({ name: name.toLowerCase(), lines: [line.slice(opening.length)] });
    else (tags.at(-1)?.lines ?? intro).push(line);
  }
  if (roxygen && intro[0]) intro[0] = `### ${intro[0].replace(/^#+ /, '')}`;

  const groups = new Map<string, Tag[]>();
  for (const tag of tags) {
    if (!groups.has(tag.name)) groups.set(tag.name, []);
    groups.get(tag.name)?.push(tag);
  }
  const markdown = [
    intro.join('\n'),
    ...Array.from(groups, ([name, group]) => formatGroup(name, group)),
  ].join('\n\n');
  return roxygen ? markdown.replaceAll('@@', '@') : markdown;
}

function formatGroup(name: string, tags: Tag[]): string {
  const label = `**${LABELS.get(name) ?? `@${name}`}**`;
  const texts = tags.map(({ lines }) => lines.join('\n').trim());
  if (/^examples?$/.test(name))
    return [label, ...texts.map((text) => (/^```/m.test(text) ? text : `~~~~\n${text}\n~~~~`))].join('\n\n');
  if (name === 'title') return `### ${texts.join(' ')}`;
  if (name !== 'param' && name !== 'todo') return texts.map((text) => `${label} ${text}`).join('\n\n');

  const items = texts.map((text) => {
    const [, type, parameter, meaning] = (name === 'param' && PARAMETER.exec(text)) || [];
    const item = parameter ? `\`${parameter}\`${type ? ` (\`${type}\`)` : ''} ${meaning}` : text;
    return `- ${item.replace(/\n[ \t]*/g, '\n  ')}`;
  });
  return `${label}\n\n${items.join('\n')}`;
}
