/** One render's view of its site, in Liquid's values. Everything is read when a template first asks. */

import { posix } from 'node:path';
import { getOrAdd, once } from '../../../common/once.js';
import { Problem } from '../../../common/problem.js';
import type { RenderContext, Rule } from '../../contract/rule.js';
import { createView, isNeighbourKey } from '../../site/view.js';
import { PageDrop, toLiquid } from '../../templates/liquid/data.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { type Hash, Time, toText, type Value } from '../../templates/liquid/values.js';
import { Loader } from '../../templates/loading.js';
import { FILES, groupOf, type PageId, type SiteView } from '../../templates/view.js';
import { type Data, entriesOf, readKey, type Table } from '../../text/data/data.js';
import { type JekyllConfig, ownBaseUrl, readConfig } from './config.js';
import type { Entry } from './entry.js';
import { textOfOtherPage } from './other-text.js';
import { PAGINATOR } from './pagination.js';
import type { PluginName } from './plugin-list.js';
import { entryById } from './queries.js';
import { asPrefix, textAt } from './values.js';

export type TextKey = 'content' | 'excerpt';
export type TextLoader = (id: PageId, key: TextKey) => Promise<string | null>;

/** The page that is being rendered. */
export interface OwnPage extends Entry {
  fields: Table;
}

/** `site.time`. It reads the clock only as finely as a template prints it. */
class Clock extends Time {
  constructor(readonly view: JekyllView) {
    super(0, view.config.structure.timeZone);
  }

  override get ms(): number {
    return this.view.context.now();
  }

  override format(pattern: string, zone = this.zone): string {
    return this.view.loader.get(`time ${zone} ${pattern}`, () => this.view.site.formatTime(pattern, zone));
  }
}

class JekyllDrop extends PageDrop {
  #fields: Hash | undefined;

  constructor(
    readonly view: JekyllView,
    readonly id: PageId,
  ) {
    super();
  }

  get(key: string): Value {
    this.#fields ??= new Map();
    if (!this.#fields.has(key)) this.#fields.set(key, this.#read(key));
    return this.#fields.get(key);
  }

  keys(): string[] {
    const { view, id } = this;
    const keys = entriesOf(view.loader.get(`fields ${id}`, () => view.site.fields(id))).map(([key]) => key);
    return [...keys.filter((key) => key !== PAGINATOR), ...(groupOf(id) === FILES ? [] : ['content'])];
  }

  /** A document prints as its text. */
  override toString(): string {
    return toText(this.get('content'));
  }

  #read(key: string): Value {
    const { view, id } = this;
    const hasText = groupOf(id) !== FILES;
    const loadText = (which: TextKey): Promise<string | null> =>
      id === view.own?.id
        ? view.loadText(id, which)
        : textOfOtherPage(view.context, id, view.loadText(id, which));
    const readText = (which: TextKey): Value => view.loader.get(`${which} ${id}`, () => loadText(which));
    if (hasText && (key === 'content' || key === 'output')) return readText('content');
    const isOwn = id === view.own?.id && !isNeighbourKey(key);
    const data = isOwn
      ? readKey(view.own?.fields, key)
      : view.loader.get(`field ${id} ${key}`, () => view.site.field(id, key));
    return view.toLiquid(data) ?? (hasText && key === 'excerpt' ? readText(key) : null);
  }
}

export class JekyllView {
  readonly loader = new Loader();
  readonly site: SiteView;
  readonly now: Time;
  readonly #pages = new Map<PageId, PageDrop>();

  constructor(
    readonly context: RenderContext,
    readonly config: JekyllConfig,
    readonly own: OwnPage | undefined,
    readonly loadText: TextLoader,
  ) {
    this.site = createView(context);
    this.now = new Clock(this);
  }

  /** A rule's value. Call it within `whenLoaded`. */
  read<Input, Result>(rule: Rule<Input, Result>, input: NoInfer<Input>): Result {
    return this.loader.get(rule.name + JSON.stringify(input), () => this.context.derive(rule, input));
  }

  page(id: PageId): PageDrop {
    return getOrAdd(this.#pages, id, () => new JekyllDrop(this, id));
  }

  toLiquid(data: Data): Value {
    return toLiquid(data, this.now.zone, this);
  }

  has(plugin: PluginName): boolean {
    return this.config.structure.plugins.includes(plugin);
  }

  /** `site.url` and `site.baseurl`. A `baseUrl` setting replaces both, and the site's address stands in for a missing `url`. */
  readonly address = once((): { url: string; baseurl: string } => {
    const { values, settings } = this.config;
    const base = this.context.baseUrl(settings.baseUrl);
    if (!base || base === ownBaseUrl(values))
      return { url: textAt(values, 'url'), baseurl: textAt(values, 'baseurl') };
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

export async function openView(
  context: RenderContext,
  id: PageId | undefined,
  loadText: TextLoader,
): Promise<JekyllView> {
  const entry = id === undefined ? undefined : await context.derive(entryById, id);
  if (id !== undefined && !entry) throw new Problem('invalid', 'the page is not in the site');
  const own = entry && { ...entry, fields: await createView(context).fields(entry.id) };
  return new JekyllView(context, await readConfig(context), own, loadText);
}
