/** One render's view of its site. Everything is read when a template first asks, so that only that is a dependency. */

import { posix } from 'node:path';
import { getOrAdd, once } from '../../../common/once.js';
import { defineRule, type RenderContext, type Rule } from '../../contract/rule.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { asHash, type Hash, Time, toText, type Value } from '../../templates/liquid/values.js';
import { Loader } from '../../templates/loading.js';
import { strftime } from '../../text/data/strftime.js';
import { isWebUrl } from '../../text/urls.js';
import { NEIGHBOURS } from './catalog.js';
import { type Entry, entryGroup, FILES, readField } from './entry.js';
import { PAGINATOR } from './pagination.js';
import type { PluginName } from './plugin-list.js';
import { entryById, entryField, groupField } from './queries.js';
import { asPrefix, type JekyllSettings } from './settings.js';
import { EntryDrop, restore, restoreShared, type Stored, type StoredFields } from './stored.js';

/** Up to this many entries, a field is read from each alone. A page that reads more depends on that field of all. */
const SINGLE_READS = 24;

export type TextKey = 'content' | 'excerpt';

const clockText = defineRule('jekyll/clock', async (context, [pattern, zone]: [string, string]) =>
  strftime(pattern, context.now(), zone),
);

/** The revision's time. A page that prints only the year is not rendered again for each revision. */
class Clock extends Time {
  constructor(readonly view: SiteView) {
    super(0, view.settings.structure.timeZone);
  }

  override get ms(): number {
    return this.view.context.now();
  }

  override format(pattern: string, zone = this.zone): string {
    return this.view.read(clockText, [pattern, zone]);
  }
}

class ViewedEntry extends EntryDrop {
  #fields: Hash | undefined;

  constructor(
    readonly view: SiteView,
    readonly id: string,
  ) {
    super();
  }

  get(key: string): Value {
    this.#fields ??= new Map();
    if (!this.#fields.has(key)) this.#fields.set(key, this.#read(key));
    return this.#fields.get(key);
  }

  keys(): string[] {
    const own = this.view.read(entryById, this.id)?.fields.map(([key]) => key) ?? [];
    return [...own.filter((key) => key !== PAGINATOR), ...(entryGroup(this.id) === FILES ? [] : ['content'])];
  }

  #read(key: string): Value {
    const { view, id } = this;
    if (entryGroup(id) === FILES) return view.readField(id, key);
    if (key === 'content' || key === 'output') return view.readText(id, 'content');
    return view.readField(id, key) ?? (key === 'excerpt' ? view.readText(id, key) : null);
  }

  /** A document prints as its text. */
  override toString(): string {
    return toText(this.get('content'));
  }
}

const columns = new WeakMap<StoredFields, Map<string, Stored>>();

export class SiteView {
  readonly loader = new Loader();
  readonly config: Hash;
  readonly now: Time;
  readonly #entries = new Map<string, ViewedEntry>();
  readonly #singleReads = new Map<string, Set<string>>();

  constructor(
    readonly context: RenderContext,
    readonly settings: JekyllSettings,
    /** The entry that is being rendered, if there is one. */
    readonly own: Entry | undefined,
    readonly loadText: (id: string, key: TextKey) => Promise<string | null>,
  ) {
    this.config = asHash(restoreShared(settings.config));
    this.now = new Clock(this);
  }

  /** A rule's value. Call it within `whenLoaded`. */
  read<Input, Result>(rule: Rule<Input, Result>, input: NoInfer<Input>): Result {
    return this.loader.get(rule.name + JSON.stringify(input), () => this.context.derive(rule, input));
  }

  entry(id: string): EntryDrop {
    return getOrAdd(this.#entries, id, () => new ViewedEntry(this, id));
  }

  restore(stored: Stored): Value {
    return restore(stored, (reference) => ('entry' in reference ? this.entry(reference.entry) : this.now));
  }

  has(plugin: PluginName): boolean {
    return this.settings.structure.plugins.includes(plugin);
  }

  readText(id: string, key: TextKey): string | null {
    return this.loader.get(`${key} ${id}`, () => this.loadText(id, key));
  }

  readField(id: string, key: string): Value {
    if (id === this.own?.id && !NEIGHBOURS.includes(key)) return this.restore(readField(this.own, key));
    const asked = getOrAdd(this.#singleReads, key, () => new Set());
    if (asked.size < SINGLE_READS) asked.add(id);
    if (asked.has(id)) return this.restore(this.read(entryField, [id, key]));
    const column = this.read(groupField, [entryGroup(id), key]);
    return this.restore(getOrAdd(columns, column, () => new Map(column)).get(id) ?? null);
  }

  /** `site.url` and `site.baseurl`. The `baseUrl` setting replaces both, and the site's address stands in for a missing `url`. */
  readonly address = once((): { url: string; baseurl: string } => {
    const [url, baseurl] = [toText(this.config.get('url')), toText(this.config.get('baseurl'))];
    const own = isWebUrl(url) ? `${url.replace(/\/$/, '')}/${asPrefix(baseurl)}` : undefined;
    const base = this.context.baseUrl(own);
    if (!base || base === own) return { url, baseurl };
    const { origin, pathname } = new URL(base);
    return { url: origin, baseurl: pathname.slice(0, -1) };
  });

  relativeUrl(url: string): string {
    if (/^[a-z][a-z\d+.-]*:/i.test(url)) return url;
    const [path = '', suffix] = url.split(/(?=[?#])(.*)/s);
    return escapeUri(posix.normalize(`/${asPrefix(this.address().baseurl)}${path}`) + (suffix ?? ''));
  }

  absoluteUrl(url: string): string {
    const relative = this.relativeUrl(url);
    return relative.startsWith('/') ? this.address().url.replace(/\/$/, '') + relative : relative;
  }
}
