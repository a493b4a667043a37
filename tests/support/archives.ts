import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { extract, pack } from 'tar-stream';
import { ZipFile } from 'yazl';

const folders = [];
process.on('exit', removeFolders);

export function removeFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** A temporary folder holding these files. A name that ends in a slash is an empty folder. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'lazypress-test-'));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith('/') ? join(folder, name) : dirname(join(folder, name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(join(folder, name), content);
  }
}

export function readFolder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
}

/** A tar of `{name: content}`, or of a list of `[name, content]`. Content may be tar-stream's header fields. */
export function tarOf(files) {
  const tar = pack();
  for (const [name, content] of Array.isArray(files) ? files : Object.entries(files)) {
    if (name.endsWith('/')) tar.entry({ name, type: 'directory' });
    else if (typeof content === 'string' || Buffer.isBuffer(content)) tar.entry({ name }, content);
    else tar.entry({ name, ...content });
  }
  tar.finalize();
  return buffer(tar);
}

export function zipOf(files, options = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end(options);
  return buffer(zip.outputStream);
}

/** What the system's own tar makes of a folder. */
export const systemTar = (folder, ...flags) =>
  execFileSync('tar', [...flags, '-czf', '-', '-C', folder, '.'], { maxBuffer: 1 << 28 });

export function systemUntar(archive, ...flags) {
  const folder = folderOf();
  execFileSync('tar', [...flags, '-xf', '-', '-C', folder], { input: archive, stdio: 'pipe' });
  return readFolder(folder);
}

/** The files of a plain tar, as text. */
export async function untar(archive) {
  const files = {};
  const entries = extract();
  entries.end(archive);
  for await (const entry of entries) files[entry.header.name] = (await buffer(entry)).toString();
  return files;
}
