import { posix } from 'node:path';
import { once } from '../../../../common/once.js';
import type { Diagnostic } from '../../../../common/problem.js';
import { Problem } from '../../../../common/problem.js';
import type { MetadataIndex } from '../../../contract/metadata-index.js';
import { markupFor } from '../../../markup/registry.js';
import { addressConflict } from '../../../site/failures.js';
import { createVisibilityTest } from '../../../site/hidden-pages.js';
import { NameIndex } from '../../../site/names.js';
import { Navigation } from '../../../site/navigation.js';
import type { Redirect } from '../../../site/redirects-file.js';
import { isSettingsFile } from '../../../site/settings-file.js';
import { asText } from '../../../text/data/fields.js';
import { splitFrontMatter } from '../../../text/data/front-matter.js';
import { decodeText } from '../../../text/encoding.js';
import { isHidden, outputUrl, parentFolder, parentFolders } from '../../../text/urls.js';
import type { Arrangement, ManualPage, ManualReader, ManualSettings, SourcePage } from './model.js';
import { isMarkdown, withoutExtension } from './model.js';

export interface FileMetadata {
  path: string;
  /** Absent for a static file. */
  page?: ManualPage;
  diagnostics?: Diagnostic[];
}

export interface CatalogOptions<Settings> {
  settings: Settings;
  hiding: Redirect[];
}

/** Everything that is at an address of such a site. */
export class ManualCatalog {
  readonly diagnostics: Diagnostic[];
  readonly pages = new Map<string, ManualPage>();
  readonly bySource = new Map<string, ManualPage>();
  /** From output names to sources, and back. */
  readonly files = new Map<string, string>();
  readonly fileNames = new Map<string, string>();
  readonly redirects = new Map<string, string>();
  readonly navigation: Navigation;
  readonly dated: ManualPage[];
  #names = once(() => this.#indexNames());
  readonly #backlinks = once(() => this.#findBacklinks());

  constructor(
    arrange: (pages: ManualPage[]) => Arrangement,
    folders: string[],
    metadata: FileMetadata[],
    { settings, hiding }: CatalogOptions<ManualSettings>,
  ) {
    const isVisible = createVisibilityTest(hiding);
    this.diagnostics = metadata.flatMap(({ diagnostics = [] }) => diagnostics);
    const described = metadata.flatMap(({ page }) => page ?? []);
    const published = new Map<string, ManualPage>();
    // The metadata is shared with later builds of the index, so each page is copied.
    for (const page of described.filter(({ isDraft, name }) => !isDraft && isVisible(name))) {
      const rival = published.get(page.name);
      const name = rival ? `${page.source?.slice(settings.root.length)}/index.html` : page.name;
      if (rival)
        this.diagnostics.push(
          addressConflict(page.name, rival.source as string, page.source as string, name),
        );
      published.set(name, { ...page, name });
    }

    const { pages, nav, diagnostics = [] } = arrange([...published.values()]);
    this.diagnostics = this.diagnostics.concat(diagnostics);
    this.navigation = new Navigation(nav);
    for (const page of pages) if (!this.pages.has(page.name)) this.pages.set(page.name, page);
    for (const page of pages)
      if (page.source && !this.bySource.has(page.source)) this.bySource.set(page.source, page);
    this.dated = pages
      .filter(({ created }) => created !== undefined)
      .sort((a, b) => (b.created as number) - (a.created as number));

    const bundles = new Map(
      described
        .filter(({ source }) => /\/index\.md$/.test(source ?? ''))
        .map((page) => [parentFolder(page.source as string), page]),
    );
    for (const { path } of metadata.filter(({ page }) => !page)) this.#addFile(path, folders, bundles);
    this.#keepBackAttachments(described.filter(({ isDraft, links }) => isDraft && links));
    for (const [name, to] of settings.redirects ?? []) this.redirects.set(name, to);
    for (const { name, aliases = [] } of pages)
      for (const alias of aliases)
        if (!this.redirects.has(alias)) this.redirects.set(alias, `/${outputUrl(name)}`);
    const { first } = this.navigation;
    if (first && !this.redirects.has('index.html'))
      this.redirects.set('index.html', `/${outputUrl(first.name)}`);
  }

  /** The page, or the output name of the file, that a wikilink names. */
  findByName(target: string, from: string): ManualPage | string | undefined {
    const [paths, nicknames] = this.#names();
    return (
      paths.find(target, from) ?? paths.find(target.replace(/\.md$/i, ''), from) ?? nicknames.find(target, '')
    );
  }

  backlinksTo(page: ManualPage): ManualPage[] {
    return [...(this.#backlinks().get(page) ?? [])];
  }

  /** A file in the folder of an `index.md` goes wherever that page went, and stays back with a draft. */
  #addFile(path: string, folders: string[], bundles: Map<string, ManualPage>): void {
    const bundle = parentFolders(path).findLast((folder) => bundles.has(folder));
    const owner = bundles.get(bundle ?? '');
    if (owner?.isDraft) return;
    const name =
      bundle && owner
        ? parentFolder(owner.name) + path.slice(bundle.length)
        : path.slice(folders.find((folder) => path.startsWith(folder))?.length);
    this.files.set(name, path);
    this.fileNames.set(path, name);
  }

  /** A file that only unpublished notes mention is unpublished too. */
  #keepBackAttachments(drafts: ManualPage[]): void {
    if (drafts.length === 0) return;
    const mentioned = (pages: ManualPage[]): unknown[] =>
      pages.flatMap(({ links = [], source = '' }) => links.map((link) => this.findByName(link, source)));
    const shown = new Set(mentioned([...this.bySource.values()]));
    for (const name of mentioned(drafts)) {
      if (typeof name !== 'string' || shown.has(name)) continue;
      this.fileNames.delete(this.files.get(name) ?? '');
      this.files.delete(name);
    }
    this.#names = once(() => this.#indexNames());
  }

  #indexNames(): [NameIndex<ManualPage | string>, NameIndex<ManualPage>] {
    const [paths, nicknames] = [new NameIndex<ManualPage | string>(), new NameIndex<ManualPage>()];
    for (const [source, page] of this.bySource) {
      paths.add(withoutExtension(source), page);
      if (/\/_?index\.md$/.test(source)) paths.add(posix.dirname(source), page);
      for (const nickname of page.nicknames ?? []) nicknames.add(nickname, page);
    }
    for (const [name, source] of this.files) paths.add(source, name);
    return [paths, nicknames];
  }

  #findBacklinks(): Map<ManualPage, Set<ManualPage>> {
    const backlinks = new Map<ManualPage, Set<ManualPage>>();
    for (const [source, page] of this.bySource) {
      for (const link of page.links ?? []) {
        const target = this.findByName(link, source);
        if (typeof target === 'object' && target !== page)
          backlinks.set(target, (backlinks.get(target) ?? new Set<ManualPage>()).add(page));
      }
    }
    return backlinks;
  }
}

export function defineCatalogIndex<Settings extends ManualSettings>(
  reader: ManualReader<Settings>,
): MetadataIndex<CatalogOptions<Settings>, FileMetadata, ManualCatalog> {
  const foldersOf = (settings: Settings): string[] => reader.staticFolders ?? [settings.root];
  return {
    name: `${reader.name}/catalog`,

    matches(path, { settings }) {
      if (
        isHidden(path.replace(/^.*?(?=\.well-known\/)/, '')) ||
        isSettingsFile(path) ||
        reader.isExcluded?.(path, settings)
      )
        return false;

      return foldersOf(settings).some((folder) => path.startsWith(folder));
    },

    async extract({ path, read }, { settings }) {
      if (!isMarkdown(path) || !path.startsWith(settings.root)) return { path };
      const diagnostics: Diagnostic[] = [];
      const text = decodeText(await read(), path, (diagnostic) => diagnostics.push(diagnostic));
      let page: SourcePage = { path, values: {}, body: { path, text: '', line: 1 } };
      try {
        const { values, body, diagnostics: lenient } = splitFrontMatter(path, text);
        page = {
          path,
          values,
          body,
          heading: asText(values.title) ? undefined : (await markupFor('a.md')).title(body),
        };
        diagnostics.push(...lenient);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        diagnostics.push(error.toDiagnostic(path));
      }
      return { path, page: { ...reader.describe(page, settings), source: path }, diagnostics };
    },

    collect: (metadata, options) =>
      new ManualCatalog(
        (pages) => reader.arrange(pages, options.settings),
        foldersOf(options.settings),
        metadata,
        options,
      ),
  };
}
