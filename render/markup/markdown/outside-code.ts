/** Rewrites Markdown before it is parsed, as a tool's preprocessor would, and leaves its code alone. */

/** A fenced block, even in a quotation or one that never closes. */
const FENCE = /^[ \t>]*(`{3,}|~{3,})[\s\S]*?(?:^[ \t>]*\1[`~]*[ \t]*$|(?![\s\S]))/;
/** A code span. Its marks are the second group, since it always follows `FENCE`. */
const CODE_SPAN = '(?<!`)(`{1,2})(?!`).{1,500}?\\2';
/** `{{ name }}`, unless it is part of an address or an attribute. */
const PLACEHOLDER = /(?<![("=\w/]|\]: )\{\{ *[\w.-]+ *\}\}/;

/** Like `replace`, but it leaves alone the matches that begin within code. `pattern` must have no groups. */
export function replaceOutsideCode(
  text: string,
  pattern: RegExp,
  replace: (match: string) => string,
): string {
  // Finding the code is the slow part, and most pages have no match at all.
  if (!new RegExp(pattern.source, 'm').test(text)) return text;
  const codeOrPattern = new RegExp(`${FENCE.source}|${CODE_SPAN}|${pattern.source}`, 'gm');
  return text.replace(codeOrPattern, (match, fence, ticks) => (fence || ticks ? match : replace(match)));
}

/** Shows as code the `{{ name }}` that a plugin would have filled. A tag works within an HTML block, as backticks do not. */
export const quotePlaceholders = (text: string): string =>
  replaceOutsideCode(
    text,
    PLACEHOLDER,
    (placeholder) => `<code>${placeholder.replace(/[{}_]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</code>`,
  );
