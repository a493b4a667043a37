/** Connecting a site to a repository. */

import type { VNode } from 'preact';
import type { SiteJson } from '../api/json-types.js';
import { call, request } from './client.js';
import { Checkbox, Copyable, Field } from './parts.js';

/** The service never shows a webhook's secret, so this tab remembers the ones that it has made. */
const freshSecrets = new Map<string, string>();

export const splitList = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

export const RepositoryFields = ({ git }: Pick<SiteJson, 'git'>): VNode => (
  <>
    <Field
      label="Repository address"
      name="url"
      value={git?.url}
      isRequired
      hint="The https or ssh address that you would clone."
    />
    <Field
      label="Branches to preview"
      name="previews"
      value={git?.previews.join(', ')}
      hint="Patterns with commas between. ** is every branch."
    />
    <details open={git !== null}>
      <summary>Branch, subfolder and access token</summary>
      <Field
        label="Live branch"
        name="branch"
        value={git?.branch}
        hint="A branch or a tag. By default, the repository's own."
      />
      <Field
        label="Directory"
        name="directory"
        value={git?.directory}
        hint="If the site is not at the root."
      />
      <Field
        label="Access token"
        name="token"
        type="password"
        hint={
          git?.hasToken
            ? 'One is set. Leave this empty to keep it.'
            : 'For a private repository, and for statuses.'
        }
      />
      <Checkbox name="reportStatus" isChecked={git?.reportStatus}>
        Show the outcome on each commit
      </Checkbox>
    </details>
  </>
);

/**
 * Saves the values of `RepositoryFields` as the site's git settings, and queues a fetch. The fetch publishes only what
 * is new, so that a change of settings undoes no rollback.
 */
export async function connectRepository(
  method: 'PUT' | 'PATCH',
  site: string,
  read: (name: string) => string,
): Promise<void> {
  const git = {
    url: read('url').trim(),
    branch: read('branch').trim() || null,
    directory: read('directory').trim() || null,
    token: read('token').trim() || undefined,
    previews: splitList(read('previews')),
    reportStatus: read('reportStatus') !== '',
  };
  const { hasWebhookSecret } = await call<SiteJson>(method, `/sites/${encodeURIComponent(site)}`, { git });
  if (!hasWebhookSecret) await renewSecret(site);
  await request('POST', `/sites/${site}/sync?republish=false`);
}

export async function renewSecret(site: string): Promise<void> {
  const webhookSecret = Array.from(crypto.getRandomValues(new Uint8Array(24)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
  await request('PATCH', `/sites/${site}`, { webhookSecret });
  freshSecrets.set(site, webhookSecret);
}

export const hasFreshSecret = (site: string): boolean => freshSecrets.has(site);

export function Webhook({ site }: { site: string }): VNode {
  const secret = freshSecrets.get(site);
  return (
    <>
      <p class="soft">
        Add a webhook for pushes at your forge, and each push will publish. On Gitea and Forgejo, also choose
        the Create and Delete events.
        {secret && ' The secret is shown only until this page is closed.'}
      </p>
      <Copyable label="Webhook address" value={`${location.origin}/api/v1/sites/${site}/webhook`} />
      {secret && <Copyable label="Webhook secret" value={secret} />}
    </>
  );
}
