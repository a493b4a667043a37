import { type Fingerprint, NO_DEPENDENCIES, toFingerprint } from './fingerprint.js';
import type { TreeRead } from './stored-tree.js';
import { askClock, type ContextHost, type Setting } from './tracked-context.js';

/** The fingerprint of a read of a setting or the tree. If the subject is a time, the read asked whether it has passed. */
export async function fingerprintSource(
  host: ContextHost,
  kind: string,
  subject: string | number,
): Promise<Fingerprint> {
  if (typeof subject === 'number') {
    return askClock(host, subject)
      ? toFingerprint('true', { from: subject, until: Infinity })
      : toFingerprint('false', { from: -Infinity, until: subject });
  }
  if (kind === 'setting' && subject === 'clock') {
    const { clock } = host.snapshot;
    host.observer.onClock();
    return toFingerprint(String(clock), { from: clock, until: clock + 1 });
  }
  if (kind === 'setting') return toFingerprint(JSON.stringify(host.snapshot[subject as Setting] ?? ''));
  const hash = await host.sources.fingerprint(kind as TreeRead, subject);
  return toFingerprint(hash, kind === 'read' || kind === 'size' ? { file: subject } : NO_DEPENDENCIES);
}
