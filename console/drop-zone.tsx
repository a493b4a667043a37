import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RevisionJson } from '../api/json-types.js';
import { upload } from './client.js';
import { Checkbox, Field } from './parts.js';
import { showError, showStatus } from './status.js';
import { packTar } from './tar.js';

type Named = [path: string, file: File];

const ARCHIVE = /\.(zip|tar|tgz|gz)$/i;

/** Takes a folder or an archive, dropped or chosen. With no `site`, it asks for a name. */
export function DropZone({
  site,
  onPublished,
}: {
  site?: string;
  onPublished(site: string): Promise<unknown>;
}): VNode {
  const [isOver, setOver] = useState(false);

  async function publish(files: Named[], form: HTMLFormElement): Promise<void> {
    const [[path, file] = [], data] = [files[0], new FormData(form)];
    if (!path || !file) throw new Error('There are no files in that.');
    const target = site ?? (String(data.get('name')).trim() || nameFor(path));
    const isArchive = files.length === 1 && path === file.name && ARCHIVE.test(path);
    const body = isArchive ? file : packTar(files.filter(([each]) => !/(^|\/)\.git\//.test(each)));
    const show = (share: number): void =>
      showStatus(share < 1 ? `Sending to ${target}…` : 'Publishing…', share);
    show(0);
    const { id, live } = await upload<RevisionJson>(
      `/sites/${encodeURIComponent(target)}/revisions?activate=${!data.has('preview')}`,
      body,
      show,
    );
    await onPublished(target);
    showStatus(`Published ${id}${live ? '' : ' as a preview'}.`);
  }

  function onChosen({ currentTarget }: Event): void {
    const input = currentTarget as HTMLInputElement;
    const files = Array.from(
      input.files ?? [],
      (file): Named => [file.webkitRelativePath || file.name, file],
    );
    input.value = '';
    publish(files, input.form as HTMLFormElement).catch(showError);
  }

  function onDrag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type !== 'drop') return;
    // The items can be read only until this handler returns.
    const dropped = Array.from(event.dataTransfer?.items ?? []).flatMap(
      (item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? [],
    );
    const form = event.currentTarget as HTMLFormElement;
    Promise.all(dropped.map(walkFiles))
      .then((files) => publish(files.flat(), form))
      .catch(showError);
  }

  return (
    <form
      class={isOver ? 'drop over' : 'drop'}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
      onSubmit={(event) => event.preventDefault()}
    >
      <p>Drop a folder or an archive here, or choose one.</p>
      {!site && <Field label="Site name" name="name" hint="By default, the upload's." />}
      <Checkbox name="preview">Make a preview, and leave the live site as it is</Checkbox>
      <div class="row">
        <label class="button">
          Folder
          <input
            type="file"
            ref={(input) => input?.setAttribute('webkitdirectory', '')}
            onChange={onChosen}
          />
        </label>
        <label class="button">
          Archive
          <input type="file" accept=".zip,.tar,.tgz,.gz" onChange={onChosen} />
        </label>
      </div>
    </form>
  );
}

export const nameFor = (path: string): string =>
  (
    path
      .toLowerCase()
      .split(/[/.]/)[0]
      ?.match(/[a-z0-9]+/g) ?? ['site']
  ).join('-');

async function walkFiles(entry: FileSystemEntry | File): Promise<Named[]> {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile)
    return [
      [
        entry.fullPath.slice(1),
        await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      ],
    ];
  if (entry.name === '.git') return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const batches: Named[][] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return batches.flat();
    batches.push(...(await Promise.all(entries.map(walkFiles))));
  }
}
