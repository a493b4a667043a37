import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangeJson } from '../api/json-types.js';
import { call } from './client.js';
import { Editor, readSource } from './editor.js';
import { Card, Paged, useLoaded } from './parts.js';

export function Changes({ site, revision }: { site: string; revision: string }): VNode {
  const path = `/sites/${site}/revisions/${encodeURIComponent(revision)}/changes`;
  const base = useLoaded(() => call<{ from: string | null }>('GET', `${path}?limit=1`), [path]);
  return (
    <Card title={`What ${revision} changed`}>
      {base && (
        <Paged<ChangeJson> path={path} limit={100} empty="Its files are the same.">
          {(change, index) => (
            <Change {...change} site={site} from={base.from} to={revision} startsOpen={index < 3} />
          )}
        </Paged>
      )}
    </Card>
  );
}

function Change({
  path,
  change,
  site,
  from,
  to,
  startsOpen,
}: ChangeJson & { site: string; from: string | null; to: string; startsOpen: boolean }): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const texts = useLoaded(
    async () =>
      isOpen ? Promise.all([from, to].map((revision) => readSource(site, path, revision))) : undefined,
    [isOpen],
  );
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span class={`badge ${change}`}>{change}</span> {path}
      </summary>
      {texts &&
        (texts.includes(undefined) ? (
          <p class="soft">It is large, or is not text.</p>
        ) : (
          <Editor path={path} original={texts[0] ?? ''} text={texts[1] ?? ''} />
        ))}
    </details>
  );
}
