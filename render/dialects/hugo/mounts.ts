/** Which sources are a site's content and its static files, and where each is among them. */

import { posix } from 'node:path';
import type { RenderContext } from '../../contract/rule.js';
import type { Key } from '../../site/schema.js';
import type { Table } from '../../text/data/data.js';
import { asList } from '../../text/data/data.js';
import { foreignRegExp, matchesGlob } from '../../text/patterns.js';
import { asFolder, isHidden, parentFolders } from '../../text/urls.js';
import type { Mount, Structure } from './model.js';
import type { HugoValues } from './schema.js';
import { STATIC_KEYS } from './schema.js';

/** Where a source is mounted. */
export interface Mounted {
  mount: Mount;
  path: string;
}

type StatedMount = HugoValues['module']['mounts'][number];

/** Hugo skips an editor's temporary files. */
const TEMPORARY = /(^|\/)#|~$/;

/** The mounts of the configuration. The usual folders count only for a target that has none. */
export async function readMounts(
  context: RenderContext,
  values: HugoValues,
  written: Table,
  root: Key,
): Promise<Mount[]> {
  const mounts: Mount[] = [];
  for (const [at, stated] of values.module.mounts.entries()) {
    const mount = await readMount(context, stated, root.below('module', 'mounts', at));
    if (mount) mounts.push(mount);
  }
  const isMounted = (name: string): boolean =>
    values.module.mounts.some(({ target = '' }) => topFolder(target) === name);

  if (!isMounted('content')) {
    const usual = values.contentDir ?? 'content';
    for (const [language, { contentDir }] of values.languages)
      if (contentDir && contentDir !== usual) mounts.push({ ...folderMount(contentDir), language });
    const { languages, defaultContentLanguage = 'en' } = values;
    const ownFolder = new Map(languages).get(defaultContentLanguage.toLowerCase())?.contentDir;
    if (!ownFolder || ownFolder === usual) mounts.push(folderMount(usual));
  }
  if (!isMounted('static')) {
    const stated = STATIC_KEYS.flatMap((key) => asList(written[key]));
    for (const folder of stated.length > 0 ? stated : ['static'])
      mounts.push({ ...folderMount(folder), isStatic: true });
  }
  return mounts;
}

export const folderMount = (folder: string): Mount => ({ source: asFolder(folder), target: '', files: [] });

const topFolder = (path: string): string | undefined => asFolder(path).split('/')[0];

async function readMount(context: RenderContext, stated: StatedMount, key: Key): Promise<Mount | undefined> {
  const { source = '', target = '', files, includeFiles, excludeFiles } = stated;
  const { languages, roles, versions } = stated.sites.matrix;
  const top = topFolder(target);
  if (top !== 'content' && top !== 'static') return undefined;
  const isOutside = posix.normalize(source).startsWith('..');
  const kind = isOutside ? undefined : await context.tree.kind(asFolder(source).slice(0, -1));
  if (!kind && !/^(content|static)\/?$/.test(source))
    key.warn(`${source} is mounted, but is not in the site`);
  if (roles.length + versions.length > 0)
    key.warn(`${source} is for certain roles or versions, so it is not published`);
  if (!kind || roles.length + versions.length > 0) return undefined;

  const asPath = (path: string): string => (kind === 'file' ? asFolder(path).slice(0, -1) : asFolder(path));
  return {
    source: asPath(source),
    target: asPath(target).slice(top.length + 1),
    isStatic: top === 'static',
    language: (stated.lang ?? languages[0])?.toLowerCase(),
    files: [...excludeFiles.map((glob) => `! ${glob}`), ...files, ...includeFiles],
  };
}

export function findMount(source: string, { mounts, ignored, zola }: Structure): Mounted | undefined {
  // Hugo matches a file's absolute path, and only among the content.
  const isIgnored = ignored.some((pattern) => foreignRegExp(pattern).test(`/site/${source}`));
  for (const mount of mounts) {
    const isFile = mount.source !== '' && !mount.source.endsWith('/');
    if (isFile ? source !== mount.source : !source.startsWith(mount.source)) continue;
    if (isIgnored && !mount.isStatic) continue;
    const inner = source.slice(mount.source.length);
    const isTaken = zola ? !isIgnoredByZola(source, mount) : takes(mount.files, inner);
    if (isTaken && !isHidden(inner) && !TEMPORARY.test(inner)) return { mount, path: mount.target + inner };
  }
  return undefined;
}

/** A glob that leaves a folder leaves all that is in it. With any glob that takes, a file that none matches is left. */
function takes(globs: string[], path: string): boolean {
  const matches = (glob: string, name: string): boolean =>
    matchesGlob(glob.replace(/^(! )?\/?/, '').replace(/\/$/, ''), name.replace(/\/$/, ''), {
      ignoresCase: true,
    });
  for (const glob of globs) {
    const leaves = glob.startsWith('! ');
    if ((leaves ? [...parentFolders(path), path] : [path]).some((name) => matches(glob, name)))
      return !leaves;
  }
  return globs.every((glob) => glob.startsWith('! '));
}

/** Zola's globs are matched against a file's absolute path, and against its path within the folder. */
const isIgnoredByZola = (source: string, { files, source: folder }: Mount): boolean =>
  files.some((glob) =>
    [`/site/${source}`, source.slice(folder.length)].some((path) =>
      matchesGlob(glob.slice('! '.length), path, { crossesSlashes: true }),
    ),
  );
