import { enforceLimit, type Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';

/** The stored form of a source path: relative, NFC, with no empty or `.` segment. '' is the root. */
export function normalizePath(raw: string, limits: Limits): string {
  const location = { path: raw.length > 200 ? `${raw.slice(0, 200)}…` : raw };
  const names = raw.split('/').filter((name) => name !== '' && name !== '.');
  if (/^(\/|\\|[a-z]:[/\\])/i.test(raw)) throw new Problem('invalid', 'the path is absolute', location);
  // A backslash is a separator to whoever unpacks an export on Windows.
  if (raw.split(/[/\\]/).includes('..'))
    throw new Problem('invalid', 'the path has a ".." segment', location);
  if (raw.includes('\0')) throw new Problem('invalid', 'the path has a NUL character', location);
  const path = names.join('/').normalize('NFC');
  enforceLimit(limits, 'pathBytes', Buffer.byteLength(path), location);
  enforceLimit(limits, 'pathDepth', names.length, location);
  return path;
}

/** True for the files that git and macOS leave in folders, which are never stored. */
export const isJunkPath = (path: string): boolean =>
  /(^|\/)(\.git|__MACOSX|\.DS_Store|\._[^/]*)(\/|$)/.test(path);
