/** The column in which a site keeps what is known of its repository. */

import { isSameServer } from '../git/remote.js';
import type { GitSource, GitState } from '../records.js';
import { recordChange } from './changes.js';
import type { Sql } from './store.js';

export const readGitState = (column: string | null): GitState => JSON.parse(column ?? '{}');

export const isSameSource = (a: GitSource, b: GitSource): boolean =>
  a.url === b.url && (a.branch ?? null) === b.branch && (a.directory ?? null) === b.directory;

/** Changes a site's state, within a transaction. `change` is given the state and the source that it is about. */
export async function updateGitState(
  db: Sql,
  site: string,
  change: (state: GitState, source: GitSource) => GitState,
): Promise<void> {
  const row = await db
    .selectFrom('sites')
    .select(['git', 'git_state'])
    .where('name', '=', site)
    .executeTakeFirst();
  if (!row?.git) return;
  const changed = JSON.stringify(change(readGitState(row.git_state), JSON.parse(row.git)));
  if (changed === (row.git_state ?? '{}')) return;
  await db.updateTable('sites').set({ git_state: changed }).where('name', '=', site).execute();
  await recordChange(db, site);
}

/** What is still true of a state when a site's git settings change. */
export function carryOver(state: GitState, before: GitSource | null, after: GitSource | null): GitState {
  if (!before || !after) return {};
  if (isSameSource(before, after)) return state;
  return isSameServer(before.url, after.url) ? { forge: state.forge } : {};
}
