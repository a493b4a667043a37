import { Problem } from '../../../common/problem.js';
import { type FrontMatter, splitFrontMatter, withoutFrontMatter } from '../../text/data/front-matter.js';

/**
 * A chapter's text, and any front matter that gives its dates. mdBook itself has no front matter, so what is not
 * plainly that is Markdown, and never an error.
 */
export function splitChapter(path: string, text: string): FrontMatter {
  try {
    const split = splitFrontMatter(path, text);
    if (split.diagnostics.length === 0 && Object.keys(split.params).length > 0) return split;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  return withoutFrontMatter(path, text);
}
