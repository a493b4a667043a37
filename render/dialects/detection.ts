/** How each kind of site is recognised. It is apart from the dialects, so that recognising one loads none of them. */

import { posix } from 'node:path';
import type { SourceTree } from '../contract/source-tree.js';
import { decodeText } from '../text/encoding.js';

/** The name of a Jekyll post, such as `2024-05-01-title.md`. Its groups are the day and the title. */
export const DATED_NAME = /(?:^|\/)(\d{2,4}-\d\d?-\d\d?)-([^/]*)\.[^./]+$/;

const HUGO_CONFIG_FILES = [
  'hugo',
  'config',
  'config/_default/hugo',
  'config/_default/config',
  'zola',
].flatMap((stem) => ['toml', 'yaml', 'yml', 'json'].map((extension) => `${stem}.${extension}`));
export const JEKYLL_CONFIG_FILES = ['_config.yml', '_config.yaml', '_config.toml'];

/** `src = "text"`, which may also be written as `book.src` or within `book = { … }`. */
const BOOK_SOURCE = /^[ \t]*(?:book[ \t]*(?:\.|=[ \t]*\{(?:.*,)?)[ \t]*)?"?src"?[ \t]*=[ \t]*["'](.*?)["']/im;

async function findFirst(tree: SourceTree, paths: string[]): Promise<string | undefined> {
  for (const path of paths) if (await tree.kind(path)) return path;
  return undefined;
}

const isFolder = async (tree: SourceTree, path: string): Promise<boolean> =>
  (await tree.kind(path)) === 'folder';

export const isKagami = async (tree: SourceTree): Promise<boolean> =>
  (await isFolder(tree, '.kagami')) || isFolder(tree, '.src');

export const isVienna = async (tree: SourceTree): Promise<boolean> =>
  Boolean((await tree.find('.vienna.sh')) ?? (await tree.find('.page.tmpl.htm')));

export async function isUnk(tree: SourceTree): Promise<boolean> {
  if (!(await isFolder(tree, 'I'))) return false;
  return Boolean(await tree.find('TM')) || (await tree.list('I')).some(({ name }) => /\.lht?$/i.test(name));
}

export const findMkDocsConfig = async (tree: SourceTree): Promise<string | undefined> =>
  (await tree.find('mkdocs.yml')) ?? tree.find('mkdocs.yaml');

export const isMkDocs = async (tree: SourceTree): Promise<boolean> => Boolean(await findMkDocsConfig(tree));

export async function isMdBook(tree: SourceTree): Promise<boolean> {
  const path = await tree.find('book.toml');
  if (!path) return false;
  const config = decodeText((await tree.read(path)) ?? Buffer.alloc(0), path, () => {});
  const folder = BOOK_SOURCE.exec(config)?.[1] ?? 'src';
  return Boolean(await tree.find(posix.join('/', folder, 'SUMMARY.md').slice(1)));
}

export const findHugoConfig = (tree: SourceTree): Promise<string | undefined> =>
  findFirst(tree, HUGO_CONFIG_FILES);

export async function isHugo(tree: SourceTree): Promise<boolean> {
  const path = await findHugoConfig(tree);
  if (!path) return false;
  const text = String(await tree.read(path));
  const hasContent =
    (await isFolder(tree, 'content')) || /contentdir|\bmounts\b/i.test(text) || path.includes('/');
  // Other tools have a `config.yaml` too, so a file of that name must have one of these keys.
  const isCertain =
    /hugo|zola|_default/.test(path) || /^\W*(base_?url|languagecode|theme)\W*[:=]/im.test(text);
  return hasContent && isCertain;
}

export async function isJekyll(tree: SourceTree): Promise<boolean> {
  // The last two belong to Jupyter Book and Hexo, which have a `_config.yml` too.
  if (await findFirst(tree, ['.nojekyll', '_toc.yml', 'scaffolds/post.md'])) return false;
  const config = await findFirst(tree, JEKYLL_CONFIG_FILES);
  const hasLayoutsOrPosts = async (): Promise<boolean> =>
    (await isFolder(tree, '_layouts')) ||
    (await tree.list('_posts')).some(({ name }) => DATED_NAME.test(name));
  if (!(await findFirst(tree, ['lazypress.yaml', 'lazypress.yml'])))
    return Boolean(config) || hasLayoutsOrPosts();
  // A site with our own settings file may have kept one of Jekyll's files by accident, so it takes two signs.
  if (!config) return false;
  return (await hasLayoutsOrPosts()) || /^(remote_)?theme:/m.test(String(await tree.read(config)));
}

export const isObsidian = (tree: SourceTree): Promise<boolean> => isFolder(tree, '.obsidian');
