import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SiteJson } from '../api/json-types.js';
import { call, request } from './client.js';
import { Button, Card, Checkbox, Copyable, Field, Form, Paged, Timestamp, useLoaded } from './parts.js';
import { loadOpenApi } from './reference.js';
import { connectRepository, RepositoryFields, renewSecret, splitList, Webhook } from './repository.js';
import { showStatus } from './status.js';
import type { SiteProperties } from './use-site.js';

const ACCESS: [SiteJson['access'], string][] = [
  ['public', 'Anyone'],
  ['previews', 'Anyone, but previews need the password'],
  ['private', 'Only those with the password'],
];

const CHECKS: [string, string][] = [
  ['', 'Nothing'],
  ['errors', 'New errors'],
  ['links', 'New errors and broken links'],
];

export function Settings({ site, refresh }: SiteProperties): VNode {
  const { name, git } = site;
  const path = `/sites/${name}`;
  const dialects = useLoaded(
    async () => (await loadOpenApi()).components.schemas.Site?.properties?.dialect?.anyOf?.[0]?.enum,
    [],
  );
  const finish = (work: Promise<unknown>): Promise<void> =>
    work.then(refresh).then(() => showStatus('Saved.'));
  const save = (changes: object): Promise<void> => finish(request('PATCH', path, changes));

  async function remove(read: (name: string) => string): Promise<void> {
    if (read('name').trim() !== name) throw new Error(`Type ${name} to delete it.`);
    await request('DELETE', path);
    location.assign('#/');
    showStatus(`${name} is deleted.`);
  }

  return (
    <div class="pair">
      <div>
        <Card title="Publishing">
          <Form
            submit={(read) =>
              save({
                dialect: dialects && (read('dialect') || null),
                baseUrl: read('baseUrl').trim() || null,
                requireCheck: read('check') || null,
              })
            }
            button="Save"
          >
            {dialects && (
              <Field
                label="Kind of site"
                name="dialect"
                value={site.dialect}
                choices={[
                  ['', 'As the sources show'],
                  ...dialects.map((each): [string, string] => [each, each]),
                ]}
              />
            )}
            <Field
              label="Base URL"
              name="baseUrl"
              value={site.baseUrl}
              hint="The address that feeds link to, if not the site's own."
            />
            <Field
              label="Hold a revision for"
              name="check"
              value={site.requireCheck}
              choices={CHECKS}
              hint="It is then kept as a preview, and does not go live."
            />
          </Form>
        </Card>
        <Card title="Domains">
          <Form
            submit={(read) => save({ domains: splitList(read('domains')), default: read('default') !== '' })}
            button="Save"
          >
            <Field
              label="Host names"
              name="domains"
              value={site.domains.join(', ')}
              hint="With commas between. Point each at this service."
            />
            <Checkbox name="default" isChecked={site.default}>
              Show it on the service's own host
            </Checkbox>
          </Form>
        </Card>
        <Card title="Access">
          <Form
            submit={(read) => save({ access: read('access'), password: read('password') || undefined })}
            button="Save"
          >
            <Field label="Who can read it" name="access" value={site.access} choices={ACCESS} />
            <Field
              label="Readers' password"
              name="password"
              type="password"
              hint={
                site.hasPassword
                  ? 'One is set. Leave this empty to keep it.'
                  : 'Readers give it with any user name.'
              }
            />
          </Form>
        </Card>
        <Tokens path={`${path}/tokens`} />
      </div>
      <div>
        <Card title="Repository">
          <Form
            submit={(read) => finish(connectRepository('PATCH', name, read))}
            button={git ? 'Save and fetch' : 'Connect'}
          >
            <RepositoryFields git={git} />
          </Form>
        </Card>
        {git && (
          <Card title="Webhook">
            <Webhook site={name} />
            <div class="row">
              <Button action={() => finish(renewSecret(name))}>Make a new secret</Button>
              <Button action={() => save({ git: null, webhookSecret: null })}>Disconnect</Button>
            </div>
          </Card>
        )}
        <Card title="Delete this site">
          <Form submit={remove} button="Delete" kind="danger">
            <Field
              label="Type its name"
              name="name"
              isRequired
              hint="Every revision goes with it, for good."
            />
          </Form>
        </Card>
      </div>
    </div>
  );
}

function Tokens({ path }: { path: string }): VNode {
  const [last, setLast] = useState<{ token?: string }>({});
  return (
    <Card title="Deploy tokens">
      <Paged<{ id: string; name: string | null; createdAt: string }>
        path={path}
        limit={20}
        version={last}
        empty="A deploy token can publish this site, and nothing else."
      >
        {({ id, name, createdAt }) => (
          <div class="row">
            <span class="grow">{name || id}</span>
            <Timestamp time={createdAt} />
            <Button
              action={() => request('DELETE', `${path}/${id}`).then(() => setLast({}))}
              label={`Revoke ${name || id}`}
            >
              Revoke
            </Button>
          </div>
        )}
      </Paged>
      {last.token && <Copyable label="The new token, shown this once" value={last.token} />}
      <Form
        submit={(read, form) =>
          call<object>('POST', path, { name: read('name') })
            .then(setLast)
            .then(() => form.reset())
        }
        button="Make a token"
      >
        <Field label="What it is for" name="name" />
      </Form>
    </Card>
  );
}
