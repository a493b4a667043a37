/** `site`, as templates see it. */

import { posix } from 'node:path';
import type { Repository } from '../../contract/rule.js';
import { type PageDrop, toLiquid, toSharedLiquid } from '../../templates/liquid/data.js';
import { asHash, Drop, type Hash, hashOf, type Value } from '../../templates/liquid/values.js';
import { FILES, groupOf, PAGES, type PageQuery } from '../../templates/view.js';
import { type Data, entriesOf, isTable, mergeTables, readKey } from '../../text/data/data.js';
import { isWebUrl } from '../../text/urls.js';
import { dataByKey, dataKeys } from './sources.js';
import { digValue, textAt } from './values.js';
import type { JekyllView } from './view.js';

const RELATED_POSTS = 10;
const LISTS = 'posts pages html_pages static_files html_files documents categories tags collections'.split(
  ' ',
);

class DataDrop extends Drop {
  constructor(readonly view: JekyllView) {
    super();
  }

  get(key: string): Value {
    return toSharedLiquid(this.view.read(dataByKey, key), this.view.now.zone);
  }

  keys(): string[] {
    return this.view.read(dataKeys, null);
  }

  override loopItems(): Value[] {
    return this.keys().map((key) => [key, this.get(key)]);
  }
}

export class SiteDrop extends Drop {
  readonly #values: Hash = new Map();

  constructor(readonly view: JekyllView) {
    super();
  }

  get(key: string): Value {
    if (!this.#values.has(key)) this.#values.set(key, this.#list(key) ?? this.#read(key));
    return this.#values.get(key);
  }

  keys(): string[] {
    return [
      ...new Set([...LISTS, 'time', 'data', ...entriesOf(this.view.config.values).map(([key]) => key)]),
    ];
  }

  /** A member that lists pages or files. A collection may be called `pages`, `tags` or `categories`. */
  #list(key: string): Value {
    const { collections } = this.view.config.structure;
    const labels = (): string[] => entriesOf(collections).map(([label]) => label);
    if (key === 'posts') return this.#select(key).reverse();
    if (Object.hasOwn(collections, key) && key !== 'documents') return this.#select(key);
    switch (key) {
      case 'pages':
        return this.#select(PAGES);
      case 'html_pages':
        return this.#select(PAGES, 'html');
      case 'static_files':
        return this.#select(FILES, 'any');
      case 'html_files':
        return this.#select(FILES, 'html');
      case 'documents':
        return labels().flatMap((label) => this.#select(label));
      case 'categories':
      case 'tags':
        return this.#groupPosts(key);
      case 'collections':
        return labels()
          .sort()
          .map((label) => this.#describeCollection(label));
      default:
        return undefined;
    }
  }

  #read(key: string): Value {
    const { view } = this;
    const { values } = view.config;
    const configured = toSharedLiquid(readKey(values, key), view.now.zone);
    switch (key) {
      case 'time':
        return view.now;
      case 'data':
        return new DataDrop(view);
      case 'url':
      case 'baseurl':
        return view.address()[key] || configured;
      case 'github':
        return toLiquid(describeRepository(view));
      case 'title':
        return configured ?? ('name' in values ? null : digValue(this.get('github'), 'repository_name'));
      case 'related_posts': {
        const posts = groupOf(view.own?.id ?? '') === 'posts' ? (this.get('posts') as PageDrop[]) : undefined;
        return posts?.filter(({ id }) => id !== view.own?.id).slice(0, RELATED_POSTS);
      }
      default:
        return configured;
    }
  }

  #select(group: string, output?: PageQuery['output']): PageDrop[] {
    const { view } = this;
    return view.loader
      .get(`select ${group} ${output}`, () => view.site.select({ group, output }))
      .map((id) => view.page(id));
  }

  #groupPosts(taxonomy: string): Hash {
    const { view } = this;
    const terms = view.loader.get(`terms ${taxonomy}`, () => view.site.terms('posts', taxonomy));
    return new Map(terms.map(([term, ids]) => [term, ids.map((id) => view.page(id)).reverse()]));
  }

  #describeCollection(label: string): Hash {
    const settings = asHash(toLiquid(readKey(this.view.config.structure.collections, label)));
    const files = this.#select(FILES).filter(({ id }) => id.startsWith(`${FILES}:_${label}/`));
    const own = hashOf({ label, relative_directory: `_${label}`, docs: this.#select(label), files });
    return new Map([['output', false], ...settings, ...own]);
  }
}

/** `site.github`, from the site's git settings or its `repository`. No forge is asked. */
function describeRepository(view: JekyllView): Data {
  const { values, isOnPages } = view.config;
  const own = values.github;
  const named = textAt(values, 'repository');
  const repository: Repository | undefined =
    view.context.repository() ?? (named ? { url: `https://github.com/${named}` } : undefined);
  if (own !== undefined && own !== null && !isTable(own)) return own;
  const pages = { url: view.absoluteUrl('/').slice(0, -1), baseurl: view.address().baseurl };
  if (!repository || !isWebUrl(repository.url)) return isOnPages ? mergeTables(pages, own) : own;

  const { url, branch = 'HEAD', directory = '' } = repository;
  const { pathname, host } = new URL(url);
  const name = posix.basename(pathname);
  const owner = posix.dirname(pathname).slice(1);
  const isUserPage = name.toLowerCase() === `${owner.toLowerCase()}.github.io`;
  const known = {
    hostname: host,
    repository_url: url,
    repository_name: name,
    repository_nwo: `${owner}/${name}`,
    project_title: name,
    owner_name: owner,
    owner_url: posix.dirname(url),
    clone_url: `${url}.git`,
    issues_url: `${url}/issues`,
    releases_url: `${url}/releases`,
    wiki_url: `${url}/wiki`,
    zip_url: `${url}/zipball/${branch}`,
    tar_url: `${url}/tarball/${branch}`,
    is_user_page: isUserPage,
    is_project_page: !isUserPage,
    source: { branch, path: `/${directory}` },
  };
  return mergeTables({ ...pages, ...known }, own);
}
