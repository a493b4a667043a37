/** An archive that holds a manifest of the whole site, and of its files only those that the site lacks. */
import { text } from 'node:stream/consumers';
import * as z from 'zod';
import { enforceLimit, type Limits, limitStream } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import type { ImportEntry } from '../archive/entry.js';
import { readArchive } from '../archive/read.js';
import type { BlobWriter } from '../blobs.js';

export const MANIFEST = 'manifest.json';

export const blobHash = z.string().regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 in lower-case hex');

const manifest = z.array(
  z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('file'),
      path: z.string(),
      hash: blobHash,
      executable: z.boolean().optional(),
    }),
    z.object({ kind: z.literal('folder'), path: z.string() }),
    z.object({ kind: z.literal('symlink'), path: z.string(), target: z.string() }),
  ]),
);

export type Manifest = z.infer<typeof manifest>;

/** `knownSizes` has only the site's own blobs, so a manifest cannot name another site's contents. */
export async function* readDelta(
  file: string,
  knownSizes: Map<string, number>,
  blobs: BlobWriter,
  limits: Limits,
): AsyncGenerator<ImportEntry> {
  let entries: Manifest | undefined;
  let count = 0;
  let bytes = 0;
  for await (const entry of readArchive(file, limits)) {
    enforceLimit(limits, 'entries', count++);
    if (entry.kind !== 'file') continue;
    if (entry.path.replace(/^\.\//, '') === MANIFEST) {
      entries = parseManifest(await text(limitStream(entry.content, limits, 'jsonBytes')));
      continue;
    }
    const { hash, size } = await blobs.write(limitStream(entry.content, limits, 'fileBytes', entry));
    bytes += size;
    enforceLimit(limits, 'unpackedBytes', bytes);
    knownSizes.set(hash, size);
  }
  if (!entries) throw new Problem('invalid', `the archive has no ${MANIFEST}`);

  for (const entry of entries) {
    if (entry.kind !== 'file') {
      yield entry;
      continue;
    }
    const size = knownSizes.get(entry.hash);
    if (size === undefined)
      throw new Problem('conflict', 'its contents are neither in the archive nor in the site', entry);
    yield {
      kind: 'stored',
      path: entry.path,
      blob: { hash: entry.hash, size },
      executable: entry.executable,
    };
  }
}

function parseManifest(json: string): Manifest {
  try {
    return manifest.parse(JSON.parse(json));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    throw new Problem(
      'invalid',
      issue ? `${issue.path.join('.')}: ${issue.message}` : 'it is not valid JSON',
      { path: MANIFEST },
    );
  }
}
