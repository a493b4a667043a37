/** A source file, edited beside its rendered result. */

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { RevisionJson, SiteJson } from '../api/json-types.js';
import { call, encodePath, hasStatus } from './client.js';
import { Editor, readSource } from './editor.js';
import { Breadcrumbs } from './folder.js';
import { Button, ExternalLink, fileLink, useLoaded } from './parts.js';
import { showError, showStatus } from './status.js';
import type { SiteProperties } from './use-site.js';

const DRAFT_PAUSE_MS = 600;

/** The version of a file that an edit began from. Its text is null for a new file. */
interface Base {
  revision: string | null;
  text: string | null;
}

export function FileView({
  site,
  refresh,
  path,
  query,
}: SiteProperties & { path: string; query: URLSearchParams }): VNode {
  const revision = query.get('revision') ?? site.live;
  const line = Number(query.get('line')) || undefined;
  const loaded = useLoaded(async () => ({ revision, text: await readSource(site.name, path, revision) }), []);
  return (
    <>
      <Breadcrumbs site={site.name} path={path} />
      {!loaded ? null : loaded.text === undefined ? (
        <p class="notice">This file is large, or is not UTF-8 text, so it cannot be shown here.</p>
      ) : query.has('revision') ? (
        <>
          <p class="notice">
            This is the file in revision {revision}.{' '}
            <a href={fileLink(site.name, path, { line })}>Edit the live one</a>
          </p>
          <div class="panes">
            <Editor path={path} text={loaded.text ?? ''} line={line} />
          </div>
        </>
      ) : (
        <Editing site={site} refresh={refresh} path={path} line={line} loaded={loaded as Base} />
      )}
    </>
  );
}

function Editing({
  site,
  refresh,
  path,
  line,
  loaded,
}: SiteProperties & { path: string; line?: number; loaded: Base }): VNode {
  const { name } = site;
  const url = `/sites/${name}/files/${encodePath(path)}`;
  // Unsaved text is kept for this tab, so that neither a link nor a reload loses it.
  const kept = useRef<{ base: Base; text: string } | null>(
    JSON.parse(sessionStorage.getItem(url) ?? 'null'),
  ).current;
  const [base, setBase] = useState(kept?.base ?? loaded);
  const [text, setText] = useState(kept?.text ?? loaded.text ?? '');
  const [theirs, setTheirs] = useState<string>();
  const isChanged = text !== (base.text ?? '');
  const result = useRenderedUrl(name, path, isChanged ? text : undefined, site.live);

  useEffect(() => {
    if (isChanged) sessionStorage.setItem(url, JSON.stringify({ base, text }));
    else sessionStorage.removeItem(url);
    window.onbeforeunload = isChanged ? (event) => event.preventDefault() : null;
  }, [text, base]);

  /** Saves or deletes the file. Resolves to the new revision's id, or undefined if somebody else has changed the file. */
  async function write(method: 'PUT' | 'DELETE', { revision }: Base): Promise<string | undefined> {
    try {
      const body = method === 'PUT' ? new Blob([text]) : undefined;
      const headers = revision ? { 'If-Match': `"${revision}"` } : undefined;
      return (await call<RevisionJson>(method, url, body, headers)).id;
    } catch (error) {
      if (!hasStatus(error, 412)) throw error;
      const { live } = await call<SiteJson>('GET', `/sites/${name}`);
      const current = { revision: live, text: (await readSource(name, path, live)) ?? null };
      if (current.text === base.text) return write(method, current);
      setBase(current);
      setTheirs(current.text ?? '');
      showError(new Error('Nothing was saved, since somebody else has changed this file.'));
      return undefined;
    }
  }

  async function save(): Promise<void> {
    const revision = await write('PUT', base);
    if (!revision) return;
    setBase({ revision, text });
    setTheirs(undefined);
    await refresh();
    showStatus('Saved, and live.');
  }

  async function remove(): Promise<void> {
    if (!confirm(`Delete ${path}? The history keeps it.`) || !(await write('DELETE', base))) return;
    sessionStorage.removeItem(url);
    await refresh();
    location.assign(fileLink(name, ''));
  }

  return (
    <>
      {site.git && (
        <p class="notice">This site follows a repository, so the next push replaces what you save here.</p>
      )}
      {theirs !== undefined && (
        <p class="notice">
          Their lines are in red, and yours in green. Reject a change of yours to keep theirs, and save again.
        </p>
      )}
      <div class="row">
        <Button action={save} kind="primary">
          Save
        </Button>
        <span class="soft grow">{isChanged ? 'Not saved yet' : ''}</span>
        {result && <ExternalLink href={result}>Open the result</ExternalLink>}
        {base.text !== null && <Button action={remove}>Delete</Button>}
      </div>
      <div class="panes">
        <Editor path={path} text={text} original={theirs} line={line} onChange={setText} />
        {result && site.access === 'public' ? (
          <iframe title="The rendered page" sandbox="allow-scripts" src={result} />
        ) : (
          result && (
            <p class="notice">The result needs the site's password, so open it in a tab of its own.</p>
          )
        )}
      </div>
    </>
  );
}

/**
 * The URL of the file's rendered page: in a draft that has `text`, or else in the live revision. For a file that has
 * no page, it is the home page.
 */
function useRenderedUrl(
  site: string,
  path: string,
  text: string | undefined,
  live: string | null,
): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    let isCurrent = true;
    async function update(): Promise<void> {
      const revision = text === undefined ? live : await saveDraft(site, path, text);
      const found =
        revision &&
        (await call<{ path: string | null }>(
          'GET',
          `/sites/${site}/address?${new URLSearchParams({ source: path, revision })}`,
        ));
      if (found && isCurrent) setUrl(`/sites/${revision}--${site}${found.path ?? '/'}`);
    }
    const timer = setTimeout(
      () => update().catch((error: Error) => isCurrent && showError(error)),
      text === undefined ? 0 : DRAFT_PAUSE_MS,
    );
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [text, live]);
  return url;
}

/** Resolves to the id of a draft revision in which the file has this text. */
async function saveDraft(site: string, path: string, text: string): Promise<string> {
  const url = `/sites/${site}/files/${encodePath(path)}?draft=true`;
  return (await call<RevisionJson>('PUT', url, new Blob([text]))).id;
}
