import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { ApiError, encodePath, hasStatus, request } from './client.js';
import type { EditorOptions } from './code-mirror.js';

const MAX_EDITED_BYTES = 2_000_000;

/** A text editor. It is created again when `original` changes, and otherwise ignores changes to `text`. */
export function Editor(options: EditorOptions): VNode {
  const place = useRef<HTMLDivElement>(null);
  const latest = useRef(options);
  latest.current = options;
  useEffect(() => {
    const created = import('./code-mirror.js').then(
      ({ createEditor }) => place.current && createEditor(place.current, latest.current),
    );
    return () => void created.then((remove) => remove?.());
  }, [options.original]);
  return <div class="editor" ref={place} />;
}

/** A file's text: null if there is no such file, and undefined if it is large or not UTF-8. */
export async function readSource(
  site: string,
  path: string,
  revision: string | null,
): Promise<string | null | undefined> {
  if (revision === null) return null;
  try {
    const response = await request('GET', `/sites/${site}/files/${encodePath(path)}?revision=${revision}`);
    if (Number(response.headers.get('content-length')) > MAX_EDITED_BYTES)
      return void response.body?.cancel();
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(await response.arrayBuffer());
  } catch (error) {
    if (hasStatus(error, 404)) return null;
    if (error instanceof ApiError) throw error;
    return undefined;
  }
}
