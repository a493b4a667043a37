import type { VNode } from 'preact';
import type { SiteJson } from '../api/json-types.js';
import { hasStatus, request } from './client.js';
import { DropZone, suggestSiteName } from './drop-zone.js';
import { Card, ExternalLink, Field, Form, formatBytes, Heading, Paged, useLoaded } from './parts.js';
import { connectRepository, RepositoryFields } from './repository.js';

/** Matches all of a clone address but its last name: the `git@host:owner/` of `git@host:owner/blog.git`. */
const BEFORE_REPOSITORY_NAME = /.*[/:](?=.)/;

const open = async (site: string): Promise<void> => location.assign(`#/sites/${site}`);

/** Whether the token is the admin's. Undefined until that is known. */
export const useIsAdmin = (): boolean | undefined =>
  useLoaded(
    () =>
      request('GET', '/sites?limit=1').then(
        () => true,
        (error: unknown) => (hasStatus(error, 403) ? false : Promise.reject(error)),
      ),
    [],
  );

export function SitesView(): VNode | null {
  const isAdmin = useIsAdmin();
  if (isAdmin === undefined) return null;
  if (!isAdmin)
    return (
      <div class="card narrow">
        <Heading>Which site is this token for?</Heading>
        <Form submit={(read) => open(read('name').trim())} button="Open">
          <Field label="Site name" name="name" isRequired />
        </Form>
      </div>
    );

  async function connect(read: (name: string) => string): Promise<void> {
    const name = read('name').trim() || suggestSiteName(read('url').replace(BEFORE_REPOSITORY_NAME, ''));
    const isTaken = await request('GET', `/sites/${encodeURIComponent(name)}`).then(
      () => true,
      () => false,
    );
    if (isTaken)
      throw new Error(
        `There is a site called ${name} already. Choose another name, or connect it in its settings.`,
      );
    await connectRepository('PUT', name, read);
    await open(name);
  }

  return (
    <>
      <Heading>Sites</Heading>
      <div class="card">
        <Paged<SiteJson>
          path="/sites"
          limit={50}
          empty="There are none yet. Connect a repository, or upload a folder."
        >
          {({ name, url, live, access, size, gitFailure }) => (
            <>
              <div class="row">
                <a href={`#/sites/${name}`}>
                  <strong>{name}</strong>
                </a>
                <span class="grow detail">
                  {live ? (
                    <ExternalLink href={url}>{url}</ExternalLink>
                  ) : (
                    <span class="soft">Nothing is live</span>
                  )}
                </span>
                {gitFailure && <span class="badge failed">Not up to date</span>}
                {access === 'private' && <span class="badge">Private</span>}
                <span class="soft">{formatBytes(size)}</span>
              </div>
              {gitFailure && <p class="soft">{gitFailure}</p>}
            </>
          )}
        </Paged>
      </div>
      <div class="pair">
        <Card title="Connect a repository">
          <Form submit={connect} button="Connect">
            <RepositoryFields git={null} />
            <Field label="Name" name="name" hint="The site's name. By default, the repository's." />
          </Form>
        </Card>
        <Card title="Upload">
          <DropZone onPublished={open} />
        </Card>
      </div>
    </>
  );
}
