/** Builds a site's library from its reader's metadata, and keeps it until something that it rests on changes. */

import { bisect } from '../../common/bisect.js';
import { hashJson } from '../../common/hash.js';
import { getOrAdd } from '../../common/once.js';
import type { Diagnostic } from '../../common/problem.js';
import { defineQuery, type RoutingContext } from '../contract/dialect.js';
import type { MetadataIndex } from '../contract/metadata-index.js';
import type { RenderContext, Reporter, Rule } from '../contract/rule.js';
import { loadConfig, readerOf } from './config.js';
import { hidingRules } from './hiding-rules.js';
import { Library } from './library.js';
import type { Described, Reader } from './reader.js';
import type { SiteConfig } from './settings.js';
import { type Circumstances, needsMentions, type Sources, selectPublished } from './visibility.js';

interface FileMetadata extends Described {
  path: string;
  diagnostics?: Diagnostic[];
}

/** A site's metadata, with the last library that was built from it. */
class Shelf {
  readonly sources: Sources = { paths: [], pages: [], files: [], diagnostics: [] };
  readonly needsMentions: boolean;
  /** The times at which waiting pages are due, in order. */
  readonly dueTimes: number[];
  last?: { key: unknown[]; library: Library };

  constructor(metadata: FileMetadata[]) {
    const { paths, pages, files, diagnostics } = this.sources;
    for (const each of metadata) {
      paths.push(each.path);
      if (each.pages) pages.push(...each.pages);
      if (each.files) files.push(...each.files);
      if (each.diagnostics) diagnostics.push(...each.diagnostics);
    }
    this.needsMentions = needsMentions(this.sources);
    this.dueTimes = pages.flatMap(({ notBefore }) => notBefore ?? []).sort((a, b) => a - b);
  }
}

const indexes = new Map<Reader, MetadataIndex<SiteConfig['structure'], FileMetadata, Shelf>>();

const indexOf = (reader: Reader): MetadataIndex<SiteConfig['structure'], FileMetadata, Shelf> =>
  getOrAdd(indexes, reader, () => ({
    name: `${reader.name}/library`,
    matches: (path, structure) => reader.selects(path, structure),
    async extract(file, structure, limits) {
      const diagnostics: Diagnostic[] = [];
      const described = await reader.describe(
        { ...file, limits, report: (each) => diagnostics.push(each) },
        structure,
      );
      return { path: file.path, ...described, ...(diagnostics.length > 0 && { diagnostics }) };
    },
    collect: (metadata) => new Shelf(metadata),
  }));

export async function openLibrary<Site extends Library = Library>(context: RoutingContext): Promise<Site> {
  const reader = readerOf(context);
  const { config } = await loadConfig(context);
  const shelf = await context.index(indexOf(reader), config.structure);
  const hiding = await context.derive(hidingRules, null);
  const mentions = shelf.needsMentions ? await reader.findMentions?.(context) : undefined;
  const lastDue = findLastPassed(context, shelf.dueTimes);

  const key = [hashJson(config), hashJson(hiding), mentions, lastDue];
  if (!shelf.last?.key.every((each, at) => each === key[at])) {
    const hasPassed = (time: number): boolean => time <= lastDue;
    shelf.last = { key, library: build(shelf.sources, { reader, config, hiding, mentions, hasPassed }) };
  }
  return shelf.last.library as Site;
}

function build(sources: Sources, circumstances: Circumstances): Library {
  const { reader, config } = circumstances;
  const published = selectPublished(sources, circumstances);
  const report: Reporter = (each) => published.diagnostics.push(each);
  const site = { config, paths: sources.paths, report };
  return new Library(config, published, reader.arrange(published.pages, site, published.files));
}

/** The latest of some sorted times that has passed. Usually all have, and then the clock is asked one question. */
function findLastPassed(context: RenderContext, times: number[]): number {
  const latest = times.at(-1) ?? -Infinity;
  if (times.length === 0 || context.hasPassed(latest)) return latest;
  return times[bisect(times, (time) => context.hasPassed(time)) - 1] ?? -Infinity;
}

/** Defines a question about the library. A rule that asks it depends on the answer alone. */
export const defineLibraryQuery = <Input, Answer, Site extends Library = Library>(
  name: string,
  answer: (library: Site, input: Input) => Answer,
): Rule<Input, Answer> =>
  defineQuery(name, async (context, input: Input) => answer(await openLibrary<Site>(context), input));
