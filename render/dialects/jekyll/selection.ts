/** What each file of the tree is to Jekyll. */

import { posix } from 'node:path';
import { LRUCache } from 'lru-cache';
import picomatch from 'picomatch';
import { FETCHED_FOLDER } from '../../../common/fetched-folder.js';
import { getOrAdd } from '../../../common/once.js';
import { dig, mergeTables, type Table } from '../../text/data/data.js';
import { parentFolders } from '../../text/urls.js';
import { DATED_NAME } from '../detection.js';
import type { Structure } from './config.js';
import { textAt } from './values.js';

export interface Place {
  source: string;
  /** From the site's source folder, or from the theme's root. */
  path: string;
  collection?: string;
  /** The path below the collection's folder. */
  inner: string;
}

/** The marks that mean something to picomatch, and nothing in Ruby's patterns. */
const PLAIN_IN_RUBY = /[()|+@]|^!/g;

const globs = new LRUCache<string, (path: string) => boolean>({ max: 1000 });

/** Whether a path is, begins with, or matches a pattern. As in Ruby, a star also matches slashes. */
export function matchesPattern(pattern: string, path: string): boolean {
  const own = pattern.replace(/^\.?\//, '');
  if (!own || path.startsWith(own) || own === `${path}/`) return own !== '';
  return (
    /[*?[]/.test(own) &&
    getOrAdd<string, (path: string) => boolean>(globs, own, () =>
      picomatch(own.replace(/\*+/g, '*').replace(PLAIN_IN_RUBY, '\\$&'), {
        bash: true,
        dot: true,
        posix: true,
      }),
    )(path)
  );
}

/** Undefined for a file that is not part of the output. */
export function findPlace(source: string, structure: Structure): Place | undefined {
  const { root, themeRoot, collectionsFolder, collections } = structure;
  if (themeRoot && source.startsWith(`${themeRoot}assets/`))
    return { source, path: source.slice(themeRoot.length), inner: '' };
  if (!source.startsWith(root) || source.startsWith(FETCHED_FOLDER)) return undefined;
  if (source.startsWith(structure.destination)) return undefined;
  const path = source.slice(root.length);
  const relative = path.startsWith(collectionsFolder) ? path.slice(collectionsFolder.length) : '';
  const [, above = '', label, inner = ''] =
    /^(.*?\/)??_(posts)\/(.*)/.exec(relative) ?? /^()_([^/]+)\/(.*)/.exec(relative) ?? [];
  if (!label || !Object.hasOwn(collections, label))
    return isSelected(path, '', structure) ? { source, path, inner: '' } : undefined;
  const isRead =
    (label !== 'posts' || DATED_NAME.test(inner)) &&
    (!above || isSelected(collectionsFolder + above.slice(0, -1), '', structure)) &&
    isSelected(inner, path.slice(0, -inner.length), structure);
  return isRead ? { source, path: relative, collection: label, inner } : undefined;
}

/** A path is selected if it and every folder on the way from `base` are. */
function isSelected(path: string, base: string, { include, exclude }: Structure): boolean {
  if (include.includes(base + path)) return true;
  const excluded = exclude.filter((pattern) => !include.includes(pattern));
  return [...parentFolders(path).map((folder) => folder.slice(0, -1)), path].every((step) => {
    const name = posix.basename(step);
    if (include.some((pattern) => matchesPattern(pattern, name))) return true;
    return !/^[._#~]|[~.]$/.test(name) && !excluded.some((pattern) => matchesPattern(pattern, base + step));
  });
}

/** The front matter that `defaults` gives a file. A longer path wins, and then a scope with a type. */
export function findDefaults({ defaults, collectionsFolder }: Structure, path: string, type?: string): Table {
  return (Array.isArray(defaults) ? defaults : [])
    .map((set) => ({
      prefix: textAt(set, 'scope.path').replace(/^\.?\/|^\.$/, ''),
      own: textAt(set, 'scope.type').replace(/^(page|post)$/, '$1s'),
      values: dig(set, 'values'),
    }))
    .filter(({ own }) => !own || own === type)
    .filter(
      ({ prefix }) =>
        !prefix ||
        [path, collectionsFolder + path].some(
          (each) => matchesPattern(prefix, each) || matchesPattern(`${prefix}/*`, each),
        ),
    )
    .sort((a, b) => a.prefix.length - b.prefix.length || Number(!!a.own) - Number(!!b.own))
    .reduce((merged: Table, { values }) => mergeTables(merged, values), {});
}
