import type { VNode } from 'preact';
import type { SiteJson } from '../api/json-types.js';
import { Field, Form, fileLink, formatBytes, loadPages, useLoaded } from './parts.js';

/** Matches the first name in a path, with its slash if it is a folder: the `a/` of `a/b.md`. */
const FIRST_SEGMENT = /^[^/]*\/?/;

/** The folders above a path, as links. */
export function Breadcrumbs({ site, path }: { site: string; path: string }): VNode {
  const names = path.split('/');
  return (
    <nav class="trail" aria-label="Folders">
      <a href={fileLink(site, '')}>{site}</a>
      {names.map((name, at) => (
        <span key={names.slice(0, at + 1).join('/')}>
          {' '}
          /{' '}
          {at < names.length - 1 ? (
            <a href={fileLink(site, `${names.slice(0, at + 1).join('/')}/`)}>{name}</a>
          ) : (
            name
          )}
        </span>
      ))}
    </nav>
  );
}

/** Lists a folder of the live revision. `path` is empty for the root, and otherwise ends in a slash. */
export function Folder({ site: { name: site, live }, path }: { site: SiteJson; path: string }): VNode {
  const files = useLoaded(async () => {
    if (!live) return [];
    const { items } = await loadPages<{ path: string; size: number }>(`/sites/${site}/files`, 1000, Infinity);
    return items;
  }, [live]);
  const sizes = new Map<string, number>();
  for (const file of files ?? []) {
    const name = file.path.startsWith(path) && FIRST_SEGMENT.exec(file.path.slice(path.length))?.[0];
    if (name) sizes.set(name, (sizes.get(name) ?? 0) + file.size);
  }
  const entries = [...sizes].sort(([a], [b]) => Number(b.endsWith('/')) - Number(a.endsWith('/')));
  return (
    <div class="card">
      <Breadcrumbs site={site} path={path} />
      <ul class="list">
        {entries.map(([name, size]) => (
          <li key={name} class="row">
            <span class="grow">
              <a href={fileLink(site, path + name)}>{name}</a>
            </span>
            <span class="soft">{formatBytes(size)}</span>
          </li>
        ))}
      </ul>
      <Form
        submit={async (read) => location.assign(fileLink(site, path + read('name').trim()))}
        button="Write it"
        kind=""
      >
        <Field label="New file" name="name" isRequired hint="Such as notes.md" />
      </Form>
    </div>
  );
}
