/** Extracts one file's metadata, so that a file which cannot be read does not take its whole site down. */

import type { Limits } from '../../../common/limits.js';
import { type Diagnostic, Problem } from '../../../common/problem.js';
import type { IndexedFile } from '../../contract/metadata-index.js';
import { toPageProblem } from './page-problem.js';

interface Subject extends Omit<IndexedFile, 'doNotCache'> {
  limits: Limits;
  /** The limit that this extraction has recently hit, if it has. */
  overrun: Problem | undefined;
}

interface Extraction {
  /** Empty if the file is left out of the index. */
  json: string;
  wasRead: boolean;
  /** False if a failure or a limit has shaped the metadata, which must then not be cached. */
  isLasting: boolean;
  /** Why the file is left out. */
  error?: Diagnostic;
}

type Extract = (file: IndexedFile) => Promise<unknown>;

export async function extractMetadata(extract: Extract, subject: Subject): Promise<Extraction> {
  const { path, size, limits, overrun } = subject;
  if (overrun) return extractUnread(extract, subject, overrun);
  let wasRead = false;
  let isLasting = true;
  const read = (): Promise<Buffer> => {
    wasRead = true;
    // An error of the store must not be taken for an error in the file.
    return subject.read().catch((error: unknown) => Promise.reject(Problem.from(error)));
  };
  const doNotCache = (): void => {
    isLasting = false;
  };
  try {
    const json = JSON.stringify(await extract({ path, size, read, doNotCache }));
    return { json, wasRead, isLasting };
  } catch (error) {
    const problem = toPageProblem(error, limits);
    if (!problem.isUserError) throw problem;
    return extractUnread(extract, subject, problem);
  }
}

/** Lets the index describe a file whose reading fails, as a broken page. If it cannot, the file is left out. */
async function extractUnread(
  extract: Extract,
  { path, size }: Subject,
  problem: Problem,
): Promise<Extraction> {
  const unread = { wasRead: false, isLasting: false };
  try {
    const metadata = await extract({ path, size, read: () => Promise.reject(problem), doNotCache() {} });
    return { ...unread, json: JSON.stringify(metadata) };
  } catch {
    return { ...unread, json: '', error: problem.toDiagnostic(path) };
  }
}
