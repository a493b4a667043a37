export type EntryKind = 'file' | 'folder';

/** A site's sources. Paths are relative and in NFC, and '' is the root. Every call is a tracked read. */
export interface SourceTree {
  kind(path: string): Promise<EntryKind | undefined>;
  size(path: string): Promise<number | undefined>;
  /** Lazy `size()`: the read is recorded only if the getter is called. */
  lazySize(path: string): Promise<() => number | undefined>;
  /** With `length`, at most that much of the file's start. */
  read(path: string, length?: number): Promise<Buffer | undefined>;
  /** The SHA-256 of a file, which is known without reading it. */
  hash(path: string): Promise<string | undefined>;
  /** A folder's entries, in name order. Empty if there is no such folder. */
  list(folder: string): Promise<{ name: string; kind: EntryKind }[]>;
  /** Finds a file whatever the letter case of its name, and returns its real path. */
  find(path: string): Promise<string | undefined>;
}

/** The command line adds this file to a local site. It has the settings that environment variables give, as JSON. */
export const VARIABLES_FILE = '.lazypress-variables';
