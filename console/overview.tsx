import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { DeliveryJson, DiagnosticJson, PreviewJson, RevisionJson } from '../api/json-types.js';
import { readLines, request } from './client.js';
import { DropZone } from './drop-zone.js';
import { Button, Card, Diagnostics, ExternalLink, Paged, Timestamp } from './parts.js';
import { hasFreshSecret, Webhook } from './repository.js';
import { showStatus } from './status.js';
import type { SiteProperties } from './use-site.js';

const PAGE_LENGTH = 10;
const POLL_MS = 1000;

export function Overview({ site, refresh }: SiteProperties): VNode {
  const { name, git, live } = site;
  const path = `/sites/${name}`;
  const [findings, setFindings] = useState<DiagnosticJson[]>();

  // Polls the deliveries, so that a push shows up while the page is open.
  useEffect(() => {
    let last = '';
    async function poll(): Promise<void> {
      const text = document.hidden
        ? last
        : await (await request('GET', `${path}/deliveries?limit=${PAGE_LENGTH}`)).text();
      if (text !== last) await refresh();
      last = text;
    }
    const timer = git ? setInterval(() => poll().catch(() => {}), POLL_MS) : undefined;
    return () => clearInterval(timer);
  }, [git?.url]);

  async function change(action: string, done: string): Promise<void> {
    await request('POST', path + action);
    await refresh();
    showStatus(done);
  }

  async function download(what: string): Promise<void> {
    showStatus('Preparing the download…');
    const href = URL.createObjectURL(await (await request('GET', `${path}/${what}?format=zip`)).blob());
    Object.assign(document.createElement('a'), {
      href,
      download: `${name}${what === 'source' ? '-source' : ''}.zip`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    showStatus('');
  }

  async function check(): Promise<void> {
    showStatus('Checking every page…', 0);
    const lines = readLines<{ done: number; total: number; diagnostics?: DiagnosticJson[]; detail?: string }>(
      await request('GET', `${path}/check?progress=true`),
    );
    for await (const { done, total, diagnostics, detail } of lines) {
      if (detail) throw new Error(detail);
      setFindings(diagnostics);
      if (diagnostics) showStatus(`Checked: ${diagnostics.length || 'nothing'} to look at.`);
      else showStatus('Checking every page…', done / total);
    }
  }

  return (
    <>
      <div class="row">
        {live && <Button action={check}>Check</Button>}
        {git && <Button action={() => change('/sync', 'A fetch is queued.')}>Fetch now</Button>}
        {live && <Button action={() => download('archive')}>Download site</Button>}
        {live && <Button action={() => download('source')}>Download sources</Button>}
      </div>
      {!!findings?.length && (
        <Card title="Findings">
          <Diagnostics site={name} items={findings} />
        </Card>
      )}
      {hasFreshSecret(name) && (
        <Card title="Finish connecting">
          <Webhook site={name} />
        </Card>
      )}
      {git && (
        <div class="pair">
          <Card title="Deliveries">
            <Paged<DeliveryJson>
              path={`${path}/deliveries`}
              limit={5}
              version={site}
              empty="No webhook has come."
            >
              {(delivery) => <DeliveryItem {...delivery} />}
            </Paged>
          </Card>
          <Card title="Branch previews">
            <Paged<PreviewJson>
              path={`${path}/previews`}
              limit={PAGE_LENGTH}
              version={site}
              empty={
                git.previews.length > 0
                  ? 'Push a branch, and it will be here.'
                  : 'These are off. The settings turn them on.'
              }
            >
              {({ branch, url, revision }) => (
                <div class="row">
                  <span class="grow">
                    <ExternalLink href={url}>{branch}</ExternalLink>
                  </span>
                  <a href={`#/sites/${name}/revisions/${revision}`}>Changes</a>
                </div>
              )}
            </Paged>
          </Card>
        </div>
      )}
      <Card title="Revisions">
        <Paged<RevisionJson>
          path={`${path}/revisions`}
          limit={PAGE_LENGTH}
          version={site}
          empty="Nothing has been published."
        >
          {(revision, index, all) => (
            <RevisionItem
              {...revision}
              verb={all.slice(0, index).some((each) => each.live) ? 'Roll back' : 'Make live'}
              activate={() => change(`/revisions/${revision.id}/activate`, `${revision.id} is live.`)}
            />
          )}
        </Paged>
      </Card>
      <Card title="Upload">
        <DropZone site={name} onPublished={refresh} />
      </Card>
    </>
  );
}

function RevisionItem({
  id,
  site,
  live,
  createdAt,
  dialect,
  files,
  commit,
  previewUrl,
  diagnostics,
  verb,
  activate,
}: RevisionJson & { verb: string; activate(): Promise<void> }): VNode {
  return (
    <>
      <div class="row">
        <code>{id}</code>
        <Timestamp time={createdAt} />
        <span class="soft grow">
          {[dialect, `${files} file${files === 1 ? '' : 's'}`, commit?.slice(0, 7)]
            .filter(Boolean)
            .join(' · ')}
        </span>
        <a href={`#/sites/${site}/revisions/${id}`}>Changes</a>
        <ExternalLink href={previewUrl}>Preview</ExternalLink>
        <span class="end">
          {live ? (
            <span class="badge published">Live</span>
          ) : (
            <Button action={activate} label={`${verb}: ${id}`}>
              {verb}
            </Button>
          )}
        </span>
      </div>
      {diagnostics.length > 0 && (
        <details open={live || diagnostics.some(({ severity }) => severity === 'error')}>
          <summary>Diagnostics ({diagnostics.length})</summary>
          <Diagnostics site={site} revision={live ? undefined : id} items={diagnostics} />
        </details>
      )}
    </>
  );
}

const DeliveryItem = ({ status, createdAt, source, branches, reason }: DeliveryJson): VNode => (
  <>
    <div class="row">
      <span class={`badge ${status}`}>{status}</span>
      <span class="grow">{[source, ...branches].join(' · ')}</span>
      <Timestamp time={createdAt} />
    </div>
    {reason && <p class="soft">{reason}</p>}
  </>
);
