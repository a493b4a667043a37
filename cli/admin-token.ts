import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const tokenFile = (dataDir: string): string => resolve(dataDir, 'token');

export function readStoredToken(dataDir: string): string | undefined {
  const file = tokenFile(dataDir);
  return (existsSync(file) && readFileSync(file, 'utf8').trim()) || undefined;
}

/** The token that is kept in the data folder, made on first use. */
export function storedToken(dataDir: string): string {
  const stored = readStoredToken(dataDir);
  if (stored) return stored;
  const token = randomBytes(32).toString('base64url');
  const file = tokenFile(dataDir);
  writeFileSync(`${file}.new`, `${token}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  return token;
}
