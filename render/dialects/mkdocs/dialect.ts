/** MkDocs: `mkdocs.yml`, and a folder of Python-Markdown. */

import { posix } from 'node:path';
import ignore from 'ignore';
import { LRUCache } from 'lru-cache';
import { loadInterpreter } from '../../contract/loading.js';
import { quotePlaceholders, renderFlavour, replaceOutsideCode } from '../../markup/markdown/flavour.js';
import { asText } from '../../text/data/fields.js';
import { GENERATED_PART } from '../../text/html.js';
import { defineManualDialect } from '../common/manual/dialect.js';
import { arrange, titleFromName } from './nav.js';
import type { MkDocsSettings } from './settings.js';
import { loadSettings, pageName } from './settings.js';
import { expandSnippets } from './snippets.js';

/** A block of mkdocstrings, mkautodoc or mkdocs-click, with its indented options. */
const GENERATED_BLOCK = /^(?:> )?(?:#+ )?::: +\S+.*(?:\n+[ \t]+\S.*)*|^ {4}::: +\S+.*(?:\n {5,}\S.*)*/;

const excluders = new LRUCache<string, ReturnType<typeof ignore>>({
  max: 16,
  memoMethod: (patterns) => ignore({ allowRelativePaths: true }).add(patterns),
});

export const dialect = defineManualDialect<MkDocsSettings>({
  name: 'mkdocs',
  buildFolder: 'site',
  loadSettings,
  arrange,
  isExcluded: (path, { root, exclude }) =>
    !path.startsWith(root) || excluders.memo(exclude.join('\n')).ignores(path.slice(root.length)),

  describe({ path, values, heading }, { root, hasFolderUrls }) {
    const name = pageName(path.slice(root.length), hasFolderUrls);
    const title =
      asText(values.title) ??
      heading ??
      (name === 'index.html' ? 'Home' : titleFromName(posix.parse(path).name));
    return { name, title, description: asText(values.description) };
  },

  async render(context, body, { snippetFolders, hasPlaceholders, hasMath, hasAutomaticReferences }) {
    const { pythonMarkdown, toCommonMark } = await loadInterpreter(
      () => import('../../markup/markdown/python/flavour.js'),
    );
    const text = replaceOutsideCode(
      await expandSnippets(context, body, snippetFolders),
      GENERATED_BLOCK,
      (block) => {
        const [, indent, name] = /^(> | *)[# ]*::: +(\S+)/.exec(block) ?? [];
        return `${indent}!!! note "\`${name}\`"\n${indent}    <span ${GENERATED_PART}>This part is generated from Python code, which this site does not run.</span>\n`;
      },
    );
    return renderFlavour(
      context,
      pythonMarkdown,
      { ...body, text: toCommonMark(hasPlaceholders ? quotePlaceholders(text) : text) },
      { math: hasMath, hasAutomaticReferences },
    );
  },
});
