import { posix } from 'node:path';
import Mustache from 'mustache';
import { Problem } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { lineCounter } from '../../text/lines.js';
import { readText } from '../../text/source-text.js';
import { encodePath, pathToRoot, relativeUrl } from '../../text/urls.js';
import { fillTemplate } from '../../theme/assets.js';
import { pageName } from './addresses.js';
import type { Annotated } from './annotate.js';
import { numbered, styles } from './theme.js';

/** Renders a page through the site's Mustache template, with Rocco's variable names. */
export async function applyTemplate(
  context: RenderContext,
  path: string,
  page: { output: string; title: string; files: string[] },
  annotated: Annotated,
): Promise<string> {
  const { output, title, files } = page;
  const template = (await readText(context, path)) ?? '';
  const sources = files.map((file) => ({
    path: file,
    basename: posix.basename(file),
    url: relativeUrl(output, encodePath(pageName(file))),
  }));
  const values = {
    title,
    sections: numbered(annotated),
    sources,
    'sources?': sources.length > 1,
    root: pathToRoot(output),
    styles,
  };
  try {
    // A new writer each time: the shared one caches templates, and would keep every site's for ever.
    return fillTemplate(template, values, new Mustache.Writer());
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const [, reason, offset] = /^(.*?)(?: at (\d+))?$/s.exec((error as Error).message) ?? [];
    throw new Problem('invalid', `the template is not valid Mustache: ${reason}`, {
      path,
      line: lineCounter(template)(Number(offset ?? 0)),
    });
  }
}
