import type { Diagnostic } from '../../../common/problem.js';
import type { DeliveryJson } from '../../routes/deliveries.js';
import type { RevisionJson } from '../../routes/revisions.js';
import type { SiteJson } from '../../routes/sites.js';
import { call, request } from './client.js';
import { button, type Child, el, heading, list, outLink, row, showStatus, soft, when } from './dom.js';
import { paged } from './paged.js';
import { dropZone } from './publishing.js';

const PAGE_LENGTH = 10;

export async function siteView(name: string, refresh: () => Promise<void>): Promise<Child[]> {
  const path = `/sites/${name}`;
  const site = await call<SiteJson>('GET', path);
  const findings = el('div', {});

  async function change(action: string, done: string): Promise<void> {
    await call('POST', path + action);
    await refresh();
    showStatus(done);
  }

  async function download(what: string): Promise<void> {
    showStatus('Preparing the download…');
    const href = URL.createObjectURL(await (await request('GET', `${path}/${what}?format=zip`)).blob());
    el('a', { href, download: `${name}${what === 'source' ? '-source' : ''}.zip` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    showStatus('');
  }

  async function check(): Promise<void> {
    showStatus('Checking every page…');
    const { diagnostics } = await call<{ diagnostics: Diagnostic[] }>('GET', `${path}/check`);
    findings.replaceChildren(el('h2', {}, 'Check'), diagnosticList(diagnostics));
    showStatus(`Checked: ${diagnostics.length} to look at.`);
  }

  let isPastLive = false;
  function revisionItem({
    id,
    live,
    createdAt,
    dialect,
    files,
    commit,
    previewUrl,
    diagnostics,
  }: RevisionJson): Child[] {
    const verb = isPastLive ? 'Roll back' : 'Make live';
    isPastLive ||= live;
    return [
      row(
        el('code', {}, id),
        when(createdAt),
        el(
          'span',
          { className: 'soft grow' },
          [dialect, `${files} file${files === 1 ? '' : 's'}`, commit?.slice(0, 7)]
            .filter(Boolean)
            .join(' · '),
        ),
        outLink(previewUrl, 'Preview'),
        live
          ? el('span', { className: 'live' }, 'Live')
          : button(verb, () => change(`/revisions/${id}/activate`, `${id} is live.`), `${verb}: ${id}`),
      ),
      diagnostics.length > 0 &&
        el(
          'details',
          { open: live },
          el('summary', {}, `Diagnostics (${diagnostics.length})`),
          diagnosticList(diagnostics),
        ),
    ];
  }

  return [
    heading(name),
    el('p', {}, outLink(site.url, site.url), site.git && soft(` follows ${site.git.url}`)),
    row(
      site.live && button('Check', check),
      site.live && button('Download site', () => download('archive')),
      site.live && button('Download sources', () => download('source')),
      site.git && button('Fetch now', () => change('/sync', 'A fetch is queued.')),
      button('Refresh', refresh),
    ),
    findings,
    el('h2', {}, 'Publish'),
    dropZone(name, refresh),
    el('h2', {}, 'Revisions'),
    await paged(`${path}/revisions`, PAGE_LENGTH, revisionItem, 'Nothing has been published.'),
    el('h2', {}, 'Deliveries'),
    await paged(`${path}/deliveries`, PAGE_LENGTH, deliveryItem, 'No webhook has come.'),
  ];
}

function deliveryItem({ status, createdAt, source, branches, reason, revision }: DeliveryJson): Child[] {
  return [
    row(
      el('span', { className: status }, status),
      when(createdAt),
      soft([source, ...branches].join(' · ')),
      revision && el('code', {}, revision),
    ),
    reason && el('p', {}, reason),
  ];
}

function diagnosticList(diagnostics: Diagnostic[]): HTMLElement {
  const items = diagnostics.map(({ severity, path, line, message }) => [
    el(
      'span',
      { className: severity },
      el('code', {}, `${path}${line ? `:${line}` : ''}`),
      ` ${severity}: ${message}`,
    ),
  ]);
  return list(items, 'Nothing is wrong.');
}
