/** Sass, whose imports come from the site's tree and from nowhere else. */

import { posix } from 'node:path';
import { compileFunction } from 'node:vm';
import type { Importer, Syntax } from 'sass';
import { Problem, warning } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { toText, type Value } from '../../templates/liquid/values.js';
import { readText, type SourceText } from '../../text/source-text.js';
import { decodePath, encodePath } from '../../text/urls.js';
import { type JekyllConfig, readConfig } from './config.js';
import { asPrefix, listTexts, valueAt } from './values.js';

const SCHEME = 'site:/';

export interface SassInput extends SourceText {
  isIndented: boolean;
}

export const compiledSass = defineRule(
  'jekyll/sass',
  async (context, { path, text, line, isIndented }: SassInput): Promise<{ css: string; map: string }> => {
    const sass = await loadInterpreter(() => withFunctionConstructor(() => import('sass')));
    const { values, structure, lacksTheme, theme } = await readConfig(context);
    const { root, themeRoot } = structure;
    const option = (key: string): Value => valueAt(values.sass, key);
    const folders = [
      ...listTexts([option('load_paths'), option('sass_dir') ?? '_sass']).map(
        (folder) => root + asPrefix(folder),
      ),
      ...(themeRoot ? [`${themeRoot}_sass/`] : []),
    ];
    const importer = treeImporter(context, folders, path);
    try {
      const { css, sourceMap } = await withFunctionConstructor(() =>
        sass.compileStringAsync(text, {
          url: toUrl(path),
          syntax: isIndented ? 'indented' : 'scss',
          style: toText(option('style')).includes('compressed') ? 'compressed' : 'expanded',
          importer,
          importers: [importer],
          logger: sass.Logger.silent,
          sourceMap: true,
          sourceMapIncludeSources: true,
        }),
      );
      return {
        css: `${css}\n`,
        map: JSON.stringify({ ...sourceMap, sources: sourceMap?.sources.map(toPath) }),
      };
    } catch (error) {
      if (!(error instanceof sass.Exception)) throw error;
      const file = error.span.url ? toPath(error.span.url.href) : path;
      const location = { path: file, line: error.span.start.line + (file === path ? line : 1) };
      const problem = new Problem('invalid', `Sass: ${error.sassMessage}`, location);
      if (!lacksTheme || !theme) throw problem;
      context.report(
        warning(`${problem.message}; without its theme, the style sheet is left empty`, location),
      );
      return { css: '', map: '{}' };
    }
  },
);

/**
 * Workers may not make code from strings, and Dart Sass makes a few fixed helpers with `new Function`. So while it runs,
 * the global name has a stand-in. The constructor that any function leads to stays disabled.
 */
async function withFunctionConstructor<Result>(run: () => Promise<Result>): Promise<Result> {
  const original = globalThis.Function;
  globalThis.Function = new Proxy(original, {
    construct: (_, texts: string[]) =>
      compileFunction(texts.at(-1) ?? '', texts.slice(0, -1).filter(Boolean)),
  });
  try {
    return await run();
  } finally {
    globalThis.Function = original;
  }
}

export const isSass = (path: string): boolean => /\.s[ac]ss$/i.test(path);

export const hasSourceMaps = ({ values }: JekyllConfig): boolean =>
  (valueAt(values, 'sass.sourcemap') ?? 'always') === 'always';

const toUrl = (path: string): URL => new URL(SCHEME + encodePath(path));
const toPath = (url: string): string => decodePath(url.slice(SCHEME.length)) ?? '';

function treeImporter(context: RenderContext, folders: string[], entry: string): Importer<'async'> {
  return {
    async canonicalize(url) {
      // Sass asks for a path beside the importing file first, and then for the name as it was typed.
      const isResolved = url.startsWith(SCHEME);
      const stems = isResolved
        ? [toPath(url)]
        : folders.map((folder) => posix.join(folder, decodePath(url) ?? url));
      for (const path of stems.flatMap(listCandidates))
        if (path !== entry && (await context.tree.kind(path)) === 'file') return toUrl(path);
      if (isResolved) return null;
      throw new Error(`${url} is not in the site`);
    },
    async load({ href }) {
      const path = toPath(href);
      const syntax: Syntax = path.endsWith('.sass') ? 'indented' : path.endsWith('.css') ? 'css' : 'scss';
      return { contents: (await readText(context, path)) ?? '', syntax };
    },
  };
}

function listCandidates(stem: string): string[] {
  const names = /\.(s[ac]|c)ss$/.test(stem)
    ? [stem]
    : [stem, `${stem}/index`].flatMap((each) => ['scss', 'sass', 'css'].map((type) => `${each}.${type}`));
  return names.flatMap((name) => [name.replace(/[^/]*$/, '_$&'), name]);
}
