import { enforce, type Limits } from './limits.js';
import { Problem } from './problem.js';

/** The stored form of a source path: relative, NFC, with no empty or `.` segment. '' is the root. */
export function normalizePath(raw: string, limits: Limits): string {
  const place = { path: raw.length > 200 ? `${raw.slice(0, 200)}…` : raw };
  const names = raw.split('/').filter((name) => name !== '' && name !== '.');
  if (/^(\/|\\|[a-z]:[/\\])/i.test(raw)) throw new Problem('invalid', 'the path is absolute', place);
  // A backslash is a separator to whoever unpacks an export on Windows.
  if (raw.split(/[/\\]/).includes('..')) throw new Problem('invalid', 'the path has a ".." segment', place);
  if (raw.includes('\0')) throw new Problem('invalid', 'the path has a NUL character', place);
  const path = names.join('/').normalize('NFC');
  enforce(limits, 'pathBytes', Buffer.byteLength(path), place);
  enforce(limits, 'pathDepth', names.length, place);
  return path;
}

/** What version control and macOS leave in folders, and no site wants. */
export const isLitter = (path: string): boolean =>
  /(^|\/)(\.git|__MACOSX|\.DS_Store|\._[^/]*)(\/|$)/.test(path);
