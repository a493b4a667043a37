import type { Limits } from '../../common/limits.js';

/**
 * An index over many files' metadata, such as titles and dates. All three functions must be pure. `extract`
 * is cached by the file's contents, and `collect` runs again only when some metadata has changed.
 */
export interface MetadataIndex<Options, Metadata, Result> {
  readonly name: string;
  matches(path: string, options: Options): boolean;
  extract(file: IndexedFile, options: Options, limits: Limits): Promise<Metadata>;
  /** Combines the metadata of all files, which comes in path order. */
  collect(metadata: Metadata[], options: Options): Result;
}

export interface IndexedFile {
  path: string;
  size: number;
  read(): Promise<Buffer>;
  /** Has this file's metadata extracted again for the next snapshot. Call it when a limit has shaped the metadata. */
  doNotCache(): void;
}
