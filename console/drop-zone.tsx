import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RevisionJson } from '../api/json-types.js';
import { upload } from './client.js';
import { Checkbox, Field } from './parts.js';
import { showError, showStatus } from './status.js';
import { packTar } from './tar.js';

type FileWithPath = [path: string, file: File];

const ARCHIVE = /\.(zip|tar|tgz|gz)$/i;
/** Matches a path inside a `.git` folder, such as `site/.git/HEAD`. */
const IN_GIT_FOLDER = /(^|\/)\.git\//;

/** Takes a folder or an archive, dropped or chosen. With no `site`, it asks for a name. */
export function DropZone({
  site,
  onPublished,
}: {
  site?: string;
  onPublished(site: string): Promise<unknown>;
}): VNode {
  const [isOver, setOver] = useState(false);

  async function publish(files: FileWithPath[], form: HTMLFormElement): Promise<void> {
    const [path, file] = files[0] ?? [];
    const data = new FormData(form);
    if (!path || !file) throw new Error('There are no files in that.');
    const target = site ?? (String(data.get('name')).trim() || suggestSiteName(path));
    const isArchive = files.length === 1 && path === file.name && ARCHIVE.test(path);
    const body = isArchive ? file : packTar(files.filter(([each]) => !IN_GIT_FOLDER.test(each)));
    const showProgress = (progress: number): void =>
      showStatus(progress < 1 ? `Sending to ${target}…` : 'Publishing…', progress);
    showProgress(0);
    const { id, live } = await upload<RevisionJson>(
      `/sites/${encodeURIComponent(target)}/revisions?activate=${!data.has('preview')}`,
      body,
      showProgress,
    );
    await onPublished(target);
    showStatus(`Published ${id}${live ? '' : ' as a preview'}.`);
  }

  function onChosen({ currentTarget }: Event): void {
    const input = currentTarget as HTMLInputElement;
    const files = Array.from(
      input.files ?? [],
      (file): FileWithPath => [file.webkitRelativePath || file.name, file],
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

/** Suggests a site's name from a path: `My Notes.tar.gz` and `my_notes/a.md` both give `my-notes`. */
export function suggestSiteName(path: string): string {
  const [stem = ''] = path.toLowerCase().split(/[/.]/);
  const words = stem.match(/[a-z0-9]+/g) ?? ['site'];
  return words.join('-');
}

async function walkFiles(entry: FileSystemEntry | File): Promise<FileWithPath[]> {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [[entry.fullPath.slice(1), file]];
  }
  if (entry.name === '.git') return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const batches: FileWithPath[][] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return batches.flat();
    batches.push(...(await Promise.all(entries.map(walkFiles))));
  }
}
