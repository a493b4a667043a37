/** `site`, as templates see it. */

import { posix } from 'node:path';
import type { Repository } from '../../contract/rule.js';
import { asHash, Drop, type Hash, hashOf, isNil, toText, type Value } from '../../templates/liquid/values.js';
import { isWebUrl } from '../../text/urls.js';
import { entryGroup } from './entry.js';
import { SITE_LISTS, siteList } from './queries.js';
import { dataByKey, dataKeys } from './sources.js';
import { deepMerge, dig, type EntryDrop, restoreShared } from './stored.js';
import type { SiteView } from './view.js';

const RELATED_POSTS = 10;

class DataDrop extends Drop {
  constructor(readonly view: SiteView) {
    super();
  }

  get(key: string): Value {
    return restoreShared(this.view.read(dataByKey, key));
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

  constructor(readonly view: SiteView) {
    super();
  }

  get(key: string): Value {
    if (!this.#values.has(key)) this.#values.set(key, this.#read(key));
    return this.#values.get(key);
  }

  keys(): string[] {
    return [...new Set([...SITE_LISTS, 'time', 'data', ...this.view.config.keys()])];
  }

  #read(key: string): Value {
    const { view } = this;
    const { config, settings, own } = view;
    if (SITE_LISTS.includes(key) || settings.structure.collections.some(([label]) => label === key))
      return view.restore(view.read(siteList, key));
    switch (key) {
      case 'time':
        return view.now;
      case 'data':
        return new DataDrop(view);
      case 'url':
      case 'baseurl':
        return view.address()[key] || config.get(key);
      case 'github':
        return describeRepository(view);
      case 'title':
        return config.get(key) ?? (config.has('name') ? null : dig(this.get('github'), 'repository_name'));
      case 'related_posts': {
        const posts = entryGroup(own?.id ?? '') === 'posts' ? (this.get('posts') as EntryDrop[]) : undefined;
        return posts?.filter(({ id }) => id !== own?.id).slice(0, RELATED_POSTS);
      }
      default:
        return config.get(key);
    }
  }
}

/** `site.github`, from the site's git settings or its `repository`. No forge is asked. */
function describeRepository(view: SiteView): Value {
  const [own, named] = [view.config.get('github'), toText(view.config.get('repository'))];
  const repository =
    view.context.repository() ?? (named ? { url: `https://github.com/${named}` } : undefined);
  if (!isNil(own) && !(own instanceof Map)) return own;
  const pages = hashOf({ url: view.absoluteUrl('/').slice(0, -1), baseurl: view.address().baseurl });
  if (!repository || !isWebUrl(repository.url))
    return view.settings.isOnPages ? deepMerge(pages, asHash(own)) : own;
  const { url, branch = 'HEAD', directory = '' }: Repository = repository;
  const { pathname, host } = new URL(url);
  const [name, owner] = [posix.basename(pathname), posix.dirname(pathname).slice(1)];
  const isUserPage = name.toLowerCase() === `${owner.toLowerCase()}.github.io`;
  const known = hashOf({
    ...{ hostname: host, repository_url: url, repository_name: name, repository_nwo: `${owner}/${name}` },
    ...{ project_title: name, owner_name: owner, owner_url: posix.dirname(url), clone_url: `${url}.git` },
    ...{ issues_url: `${url}/issues`, releases_url: `${url}/releases`, wiki_url: `${url}/wiki` },
    ...{ zip_url: `${url}/zipball/${branch}`, tar_url: `${url}/tarball/${branch}` },
    ...{ is_user_page: isUserPage, is_project_page: !isUserPage },
    source: hashOf({ branch, path: `/${directory}` }),
  });
  return deepMerge(deepMerge(pages, known), asHash(own));
}
