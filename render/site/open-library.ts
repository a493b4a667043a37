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

/** A site's metadata, with what was last made of it. */
interface Shelf {
  described: Sources;
  completed?: Completed;
  last?: { key: unknown[]; library: Library };
}

/** A site's metadata once its reader has completed it, under one configuration. */
interface Completed {
  configHash: string;
  sources: Sources;
  /** The reader's own warnings. Unlike those of describing, they may name a page that is kept back. */
  diagnostics: Diagnostic[];
  needsMentions: boolean;
  /** The times at which pages are due or expire, in order. */
  dueTimes: number[];
}

function collect(metadata: FileMetadata[]): Shelf {
  const described: Sources = { paths: [], pages: [], files: [], diagnostics: [] };
  for (const { path, pages = [], files = [], diagnostics = [] } of metadata) {
    described.paths.push(path);
    described.pages.push(...pages);
    described.files.push(...files);
    described.diagnostics.push(...diagnostics);
  }
  return { described };
}

function complete(reader: Reader, described: Sources, config: SiteConfig): Completed {
  const diagnostics: Diagnostic[] = [];
  const report: Reporter = (each) => diagnostics.push(each);
  const completed = reader.complete?.(described, { config, paths: described.paths, report });
  const sources = { ...described, ...completed };
  const dueTimes: number[] = [];
  for (const { notBefore, expires } of sources.pages) {
    if (notBefore !== undefined) dueTimes.push(notBefore);
    if (expires !== undefined) dueTimes.push(expires);
  }
  dueTimes.sort((a, b) => a - b);
  return {
    configHash: hashJson(config),
    sources,
    diagnostics,
    needsMentions: needsMentions(sources),
    dueTimes,
  };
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
    collect,
  }));

export async function openLibrary<Site extends Library = Library>(context: RoutingContext): Promise<Site> {
  const reader = readerOf(context);
  const { config } = await loadConfig(context);
  const shelf = await context.index(indexOf(reader), config.structure);
  const hiding = await context.derive(hidingRules, null);
  if (shelf.completed?.configHash !== hashJson(config))
    shelf.completed = complete(reader, shelf.described, config);
  const { sources, needsMentions, dueTimes } = shelf.completed;
  const mentions = needsMentions ? await reader.findMentions?.(context) : undefined;
  const lastDue = findLastPassed(context, dueTimes);

  const key = [sources, hashJson(hiding), mentions, lastDue];
  if (!shelf.last?.key.every((each, at) => each === key[at])) {
    const hasPassed = (time: number): boolean => time <= lastDue;
    shelf.last = { key, library: build(shelf.completed, { reader, config, hiding, mentions, hasPassed }) };
  }
  return shelf.last.library as Site;
}

function build({ sources, diagnostics }: Completed, circumstances: Circumstances): Library {
  const { reader, config } = circumstances;
  const published = selectPublished(sources, circumstances);
  const report: Reporter = (each) => published.diagnostics.push(each);
  for (const each of diagnostics) report(each);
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
