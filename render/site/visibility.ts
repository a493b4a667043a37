/** Decides what a site publishes. Every page, listing, feed, index, picture and export comes from this one answer. */

import { once } from '../../common/once.js';
import { type Diagnostic, warning } from '../../common/problem.js';
import { parentFolder, parentFolders } from '../text/urls.js';
import { settleAddresses } from './addresses.js';
import { createVisibilityTest } from './hiding-rules.js';
import type { Published } from './library.js';
import { isMarkdown } from './metadata.js';
import { indexNames } from './names.js';
import { HOME, type Page, type Resource, type StaticFile } from './page.js';
import type { Reader } from './reader.js';
import type { Redirect } from './redirects-file.js';
import type { SiteConfig } from './settings.js';
import { isSettingsFile } from './settings-file.js';

/** All that a reader found in a site's sources. */
export interface Sources {
  paths: string[];
  pages: Page[];
  files: StaticFile[];
  diagnostics: Diagnostic[];
}

export interface Circumstances {
  reader: Reader;
  config: SiteConfig;
  /** The rules of `_redirects` that hide addresses. */
  hiding: Redirect[];
  hasPassed(time: number): boolean;
  /** What `Reader.findMentions` gave, if it was needed. */
  mentions?: Map<string, string[]>;
}

/** The ending that an editor gives its backup of a file. */
export const BACKUP_ENDING = /(\.~\d+~|~|#|\.(bak|backup|orig|rej|old|save|swp|tmp))$/i;

export function selectPublished(sources: Sources, circumstances: Circumstances): Published {
  const { reader, config, hiding, hasPassed } = circumstances;
  const isWaiting = ({ notBefore }: Page): boolean => notBefore !== undefined && !hasPassed(notBefore);
  const hasExpired = ({ expires }: Page): boolean => expires !== undefined && hasPassed(expires);
  const [withheld, released] = partition(sources.pages, (page) =>
    Boolean(
      page.isWithheld ||
        page.doubt ||
        isWaiting(page) ||
        hasExpired(page) ||
        reader.withholds?.(page, config),
    ),
  );

  // A withheld page's diagnostics could quote its text.
  const withheldSources = new Set<unknown>(withheld.flatMap(({ source }) => source ?? []));
  const diagnostics = sources.diagnostics.filter(({ path }) => !withheldSources.has(path));
  for (const { source: path, doubt } of withheld) {
    if (!doubt) continue;
    const message = doubt.location?.path ? doubt.message : `${doubt.message}, so this is not published`;
    diagnostics.push(warning(message, { path, ...doubt.location }));
  }
  for (const { source: path } of withheld.filter(
    (page) => isWaiting(page) && page.source && !page.isWithheld,
  ))
    diagnostics.push(warning('the date is in the future, so this waits for a publish after it', { path }));

  const isWanted = createStandInTest([...released, ...sources.files]);
  const site = { config, paths: sources.paths, report: (each: Diagnostic) => diagnostics.push(each) };
  const wanted = released.filter(isWanted);
  const placed = reader.place?.(wanted, site) ?? settleAddresses(wanted, config.structure.root, site.report);

  const isVisible = createVisibilityTest(hiding);
  const [pages, hiddenPages] = partition(placed, ({ output }) => isVisible(output));
  // A page whose front matter cannot be read may be a draft, so its files stay back.
  const [broken, sound] = partition(pages, ({ error }) => Boolean(error));
  const unseen = [...withheld, ...hiddenPages, ...broken];
  const ownFiles = selectFiles(sources.files.filter(isWanted), sound, unseen);
  const allFiles = withoutAttachments(ownFiles, sound, unseen, circumstances);
  const [files, hiddenFiles] = partition(allFiles, ({ output }) => isVisible(output));
  return { pages, files, hiddenPages, hiddenFiles, isVisible, diagnostics };
}

/** Whether some file's fate depends on who links to it. */
export function needsMentions({ pages, files }: Sources): boolean {
  const folders = attachmentFolders(pages);
  return files.some((file) => file.needsMention || isBelow(folders, file.source));
}

/** Returns a test that fails each stand-in whose place is taken. */
function createStandInTest(all: Resource[]): (resource: Resource) => boolean {
  const taken = once(
    () => new Set(all.flatMap(({ isStandIn, output, id }) => (isStandIn ? [] : [output, id]))),
  );
  return ({ isStandIn, output, id }) => !isStandIn || !(taken().has(output) || (id && taken().has(id)));
}

/** Leaves out the files that belong to the pages that are `unseen`, and moves those of bundles. */
function selectFiles(all: StaticFile[], pages: Page[], unseen: Page[]): StaticFile[] {
  const unseenSources = new Set(unseen.map(({ source }) => source));
  for (const { source } of unseenSources.size > 0 ? pages : []) unseenSources.delete(source);
  const bundles = new Map(
    [...unseen, ...pages].filter(({ isBundle }) => isBundle).map((page) => [folderOf(page), page]),
  );

  return all.flatMap((file): StaticFile | [] => {
    const original = file.source.replace(BACKUP_ENDING, '');
    if (isSettingsFile(original) || unseenSources.has(original)) return [];
    // A backup of a page has its front matter, its comments and its deleted text.
    if (original !== file.source && isMarkdown(original)) return [];
    if (file.owner && unseenSources.has(file.owner)) return [];
    const folder = bundles.size > 0 && parentFolders(file.source).findLast((each) => bundles.has(each));
    const bundle = folder && bundles.get(folder);
    if (!bundle) return file;
    if (unseenSources.has(bundle.source)) return [];
    return { ...file, output: parentFolder(bundle.output) + file.source.slice(folder.length) };
  });
}

/** Leaves out the files that may be private, unless a published page, or a file that is not in doubt, links to them. */
function withoutAttachments(
  files: StaticFile[],
  pages: Page[],
  unseen: Page[],
  { config, mentions = new Map() }: Circumstances,
): StaticFile[] {
  const names = once(() => indexNames([...pages, ...files]));
  const linksOf = ({ source = '', linkedPaths = [], linkedNames = [] }: Partial<Page>): string[] => [
    ...linkedPaths,
    ...linkedNames.flatMap((name) => names().find(name, source)?.source ?? []),
    ...(mentions.get(source) ?? []),
  ];

  const folders = attachmentFolders(unseen);
  // A folder that has a published page, or a finished `index.html`, is not a draft's own.
  const residents =
    folders.size > 0 ? [...pages, ...files.filter(({ output }) => output.endsWith(`/${HOME}`))] : [];
  for (const { source = '' } of residents) for (const folder of parentFolders(source)) folders.delete(folder);
  const attached = new Set(unseen.flatMap((page) => (page.linkedNames ? linksOf(page) : [])));

  const [doubtful, certain] = partition(files, ({ source, needsMention }) =>
    Boolean(needsMention || attached.has(source) || isBelow(folders, source)),
  );
  if (doubtful.length === 0) return files;
  const mentioned = new Set([{ source: '' }, ...pages, ...certain].flatMap(linksOf));
  const logo = config.settings.logo?.replace(/^\.?\//, '');
  return [...certain, ...doubtful.filter(({ source, output }) => mentioned.has(source) || output === logo)];
}

const attachmentFolders = (pages: Page[]): Set<string> =>
  new Set(pages.flatMap((page) => page.attachmentFolders ?? []));

const folderOf = ({ source = '' }: Page): string => parentFolder(source);

const isBelow = (folders: Set<string>, path: string): boolean =>
  folders.size > 0 && parentFolders(path).some((folder) => folders.has(folder));

/** The items that pass a test, and then those that fail it. */
function partition<Item>(items: Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const passed: Item[] = [];
  const failed: Item[] = [];
  for (const item of items) (test(item) ? passed : failed).push(item);
  return [passed, failed];
}
