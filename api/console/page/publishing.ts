import type { RevisionJson } from '../../routes/revisions.js';
import { call } from './client.js';
import { attempt, el, labelled, row, showStatus } from './dom.js';
import { packTar } from './tar.js';

type Named = [path: string, file: File];

const ARCHIVE = /\.(zip|tar|tgz|gz)$/i;

/** Takes a folder or an archive, dropped or chosen. With no `site`, it asks for a name. */
export function dropZone(
  site: string | undefined,
  onPublished: (site: string) => Promise<void>,
): HTMLElement {
  const name = el('input', { type: 'text', placeholder: "the upload's name", autocapitalize: 'none' });
  const asPreview = el('input', { type: 'checkbox' });

  async function publish(files: Named[]): Promise<void> {
    const [path, file] = files[0] ?? [];
    if (!path || !file) throw new Error('There are no files in that.');
    const target = site ?? (name.value.trim() || nameFor(path));
    const isArchive = files.length === 1 && path === file.name && ARCHIVE.test(path);
    showStatus(`Publishing to ${target}…`);
    const url = `/sites/${encodeURIComponent(target)}/revisions?activate=${!asPreview.checked}`;
    const revision = await call<RevisionJson>(
      'POST',
      url,
      isArchive ? file : packTar(files.filter(([each]) => !/(^|\/)\.git\//.test(each))),
    );
    await onPublished(target);
    showStatus(`Published ${revision.id}${revision.live ? '' : ' as a preview'}.`);
  }

  const chooser = (properties: Partial<HTMLInputElement>): HTMLInputElement => {
    const input = el('input', { type: 'file', ...properties });
    input.onchange = () => {
      const files = Array.from(
        input.files ?? [],
        (file): Named => [file.webkitRelativePath || file.name, file],
      );
      input.value = '';
      attempt(() => publish(files));
    };
    return input;
  };

  const zone = el(
    'div',
    { className: 'drop' },
    el('p', {}, 'Drop a folder or an archive here, or choose one.'),
    !site && labelled('Site name', name),
    el('label', {}, asPreview, 'Make a preview, and leave the live site as it is'),
    row(
      labelled('Folder', chooser({ webkitdirectory: true })),
      labelled('Archive', chooser({ accept: '.zip,.tar,.tgz,.gz' })),
    ),
  );
  zone.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add('over');
  };
  zone.ondragleave = () => zone.classList.remove('over');
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove('over');
    // The items can be read only until this handler returns.
    const dropped = Array.from(event.dataTransfer?.items ?? []).flatMap(
      (item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? [],
    );
    attempt(async () => publish((await Promise.all(dropped.map(walkFiles))).flat()));
  };
  return zone;
}

const nameFor = (path: string): string =>
  (
    path
      .toLowerCase()
      .split(/[/.]/)[0]
      ?.match(/[a-z0-9]+/g) ?? ['site']
  ).join('-');

async function walkFiles(entry: FileSystemEntry | File): Promise<Named[]> {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile) {
    return [
      [
        entry.fullPath.slice(1),
        await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      ],
    ];
  }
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
