/** Turns the markup of documentation comments into Markdown and `@tags`. Any tag that is not listed here stays text. */

type Replacement = [pattern: RegExp, replacement: string];

const HTML: Replacement[] = [
  [/<(c|code|tt)>([^<>`\n]+)<\/\1>/g, '`$2`'],
  [/<\/?(b|strong)>/g, '**'],
  [/<\/?(i|em)>/g, '*'],
  [/<a href="([^"<>]+)">([^<>]+)<\/a>/g, '[$2]($1)'],
];

const BY_TRAIT: Record<string, Replacement[]> = {
  'xml-docs': [
    ...HTML,
    [/<(?:see|paramref|typeparamref) \w+="(?:\w:)?([^"<>]*)" ?\/>/g, '`$1`'],
    [/<see \w+="[^"<>]*">([^<>]*)<\/see>/g, '$1'],
    [/<(?:type)?param name="([^"<>]*)" ?\/?>\s*/g, '\n@param $1 '],
    [/<(exception|seealso) cref="(?:\w:)?([^"<>]*)" ?\/?>\s*/g, '\n@$1 `$2` '],
    [/<(returns|value|remarks|inheritdoc) ?\/?>\s*/g, '\n@$1 '],
    [/\s*<item>\s*/g, '\n- '],
    [/<\/?(summary|para|example|list)\b[^<>]*>[ \t]*/g, '\n\n'],
    [/<\/(typeparam|param|exception|seealso|returns|value|remarks|item)>|<\/?(description|term)>/g, ' '],
  ],
  javadoc: [
    ...HTML,
    [/\{@(?:code|link|linkplain|literal|value)\s+#?((?:[^{}`]|\{[^{}`]*\})+)\}/g, '`$1`'],
    [/\s*<li>\s*/g, '\n- '],
    [/<\/li>/g, ''],
    [/<\/?(p|ul|ol)>[ \t]*/g, '\n\n'],
  ],
  pod: [
    [/^=head1 /gm, '## '],
    [/^=head\d /gm, '### '],
    [/^=item[ *]*\s*/gm, '- '],
    [/^=(pod|over|back|encoding)\b.*/gm, ''],
    [/\b[CFL]<([^<>`]+)>/g, '`$1`'],
    [/\bB<([^<>]+)>/g, '**$1**'],
    [/\bI<([^<>]+)>/g, '*$1*'],
  ],
};

const FENCED = /(^[ \t]*(?:```|~~~).*\n[\s\S]*?^[ \t]*(?:```|~~~).*$)/m;

export function convertDocMarkup(lines: string[], traits: string[]): string[] {
  const replacements = traits.flatMap((trait) => BY_TRAIT[trait] ?? []);
  if (replacements.length === 0) return lines;
  const convert = (prose: string): string =>
    replacements.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), prose);
  return lines
    .join('\n')
    .split(FENCED)
    .map((piece, index) => (index % 2 ? piece : convert(piece)))
    .join('')
    .split('\n');
}
