import type { VNode } from 'preact';
import { Changes } from './changes.js';
import { FileView } from './file-view.js';
import { Folder } from './folder.js';
import { Overview } from './overview.js';
import { ExternalLink, formatBytes, Heading } from './parts.js';
import { Settings } from './settings.js';
import { useIsAdmin } from './sites.js';
import { useSite } from './use-site.js';

/** Splits `files/a.md?line=3` into the tab, the path and the query. */
const TAB_ROUTE = /^(\w*)\/?([^?]*)\??(.*)/;

/** One site's tabs. `rest` is the part of the console's address after the site's name. */
export function SiteView({ name, rest }: { name: string; rest: string }): VNode | null {
  const { site, refresh } = useSite(name);
  const isAdmin = useIsAdmin();
  if (!site) return null;
  const [, tab = '', encoded = '', query] = TAB_ROUTE.exec(rest) ?? [];
  const path = decodeURIComponent(encoded);
  const isFile = path !== '' && !path.endsWith('/');
  const tabs = Object.entries({ '': 'Overview', files: 'Files', ...(isAdmin && { settings: 'Settings' }) });
  const properties = { site, refresh };
  return (
    <>
      <div class="row title">
        <Heading>{name}</Heading>
        <span class="grow detail">
          <ExternalLink href={site.url}>{site.url}</ExternalLink>
        </span>
        {site.access === 'private' && <span class="badge">Private</span>}
        <span class="soft">{formatBytes(site.size)}</span>
      </div>
      <nav class="tabs" aria-label="Site">
        {tabs.map(([id, label]) => (
          <a key={id} href={`#/sites/${name}/${id}`} aria-current={id === tab ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {tab === '' && <Overview {...properties} />}
      {tab === 'settings' && <Settings {...properties} />}
      {tab === 'revisions' && <Changes site={name} revision={path} />}
      {tab === 'files' &&
        (isFile ? (
          <FileView key={rest} {...properties} path={path} query={new URLSearchParams(query)} />
        ) : (
          <Folder site={site} path={path} />
        ))}
    </>
  );
}
