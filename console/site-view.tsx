import type { VNode } from 'preact';
import { Changes } from './changes.js';
import { FileView } from './file-view.js';
import { Folder } from './folder.js';
import { Overview } from './overview.js';
import { formatBytes, Heading, OutLink } from './parts.js';
import { Settings } from './settings.js';
import { useIsAdmin } from './sites.js';
import { useSite } from './use-site.js';

/** `rest` is the part of the console's address after the site's name. */
export function SiteView({ name, rest }: { name: string; rest: string }): VNode | null {
  const [{ site, refresh }, isAdmin] = [useSite(name), useIsAdmin()];
  if (!site) return null;
  const [, tab = '', encoded = '', query] = /^(\w*)\/?([^?]*)\??(.*)/.exec(rest) ?? [];
  const path = decodeURIComponent(encoded);
  const tabs = Object.entries({ '': 'Overview', files: 'Files', ...(isAdmin && { settings: 'Settings' }) });
  const properties = { site, refresh };
  return (
    <>
      <div class="row title">
        <Heading>{name}</Heading>
        <span class="grow detail">
          <OutLink href={site.url}>{site.url}</OutLink>
        </span>
        {site.access === 'private' && <span class="badge">Private</span>}
        <span class="soft">{formatBytes(site.size)}</span>
      </div>
      <nav class="tabs" aria-label="Site">
        {tabs.map(([own, label]) => (
          <a key={own} href={`#/sites/${name}/${own}`} aria-current={own === tab ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {tab === '' && <Overview {...properties} />}
      {tab === 'settings' && <Settings {...properties} />}
      {tab === 'revisions' && <Changes site={name} revision={path} />}
      {tab === 'files' &&
        (/[^/]$/.test(path) ? (
          <FileView key={rest} {...properties} path={path} query={new URLSearchParams(query)} />
        ) : (
          <Folder site={site} path={path} />
        ))}
    </>
  );
}
