import type { Selectable, Updateable } from 'kysely';
import { Problem } from '../../common/problem.js';
import type { SiteStore } from '../backend.js';
import { isSameServer } from '../git/remote.js';
import type { GitSettings, Site, SiteSettings } from '../records.js';
import { listChanges, recordChange } from './changes.js';
import { carryOver, readGitState } from './git-state.js';
import { type RevisionRow, toRevision } from './revisions.js';
import type { Secrets } from './secrets.js';
import { createSite, findSite, requireSite } from './site-rows.js';
import type { Sql, SqlStore, Tables } from './store.js';

type Row = Selectable<Tables['sites']>;
type SecretSettings = Pick<SiteSettings, 'git' | 'webhookSecret'>;

/** Past this many changed sites, all are loaded. */
const MAX_NAMED = 500;

export function sqlSites(store: SqlStore, secrets: Secrets): SiteStore & { encryptSecrets(): Promise<void> } {
  function readSecrets(row: Row): SecretSettings {
    const open = (text: string | null): string | null => (row.is_encrypted ? secrets.decrypt(text) : text);
    const git = JSON.parse(row.git ?? 'null');
    return {
      git: git && { ...GIT_DEFAULTS, ...git, token: open(git.token) },
      webhookSecret: open(row.webhook_secret),
    };
  }

  const secretColumns = ({ git, webhookSecret }: SecretSettings): Updateable<Tables['sites']> => ({
    git: git && JSON.stringify({ ...git, token: secrets.encrypt(git.token) }),
    webhook_secret: secrets.encrypt(webhookSecret),
    is_encrypted: Number(secrets.hasKey),
  });

  /** A site's live revision comes in the same query, since a later one may find it gone. */
  async function load(names: string[] | undefined): Promise<Site[]> {
    const { db } = store;
    const [rows, domains, previews] = await Promise.all([
      db
        .selectFrom('sites')
        .leftJoin('revisions', 'revisions.id', 'sites.live')
        .selectAll('revisions')
        .selectAll('sites')
        .select(['revisions.dialect as live_dialect', 'revisions.created_at as live_created_at'])
        .$if(!!names, (query) => query.where('name', 'in', names ?? []))
        .execute(),
      db
        .selectFrom('domains')
        .selectAll()
        .$if(!!names, (query) => query.where('site', 'in', names ?? []))
        .orderBy('position')
        .execute(),
      db
        .selectFrom('previews')
        .innerJoin('revisions', 'revisions.id', 'previews.revision')
        .selectAll('revisions')
        .select(['branch', 'label'])
        .$if(!!names, (query) => query.where('previews.site', 'in', names ?? []))
        .orderBy('branch')
        .execute(),
    ]);
    const sites = new Map<string, Site>();
    for (const row of rows) {
      const live = { ...row, dialect: row.live_dialect, created_at: row.live_created_at } as RevisionRow;
      sites.set(row.name, {
        ...readSecrets(row),
        gitState: readGitState(row.git_state),
        ...{
          name: row.name,
          dialect: row.dialect,
          baseUrl: row.base_url,
          default: row.is_default === 1,
          createdAt: row.created_at,
        },
        ...{ access: row.access, passwordHash: row.password_hash, requireCheck: row.require_check },
        ...{ domains: [], previews: [], live: row.live ? toRevision(live) : null },
      });
    }
    for (const { site, domain } of domains) sites.get(site)?.domains.push(domain);
    for (const row of previews)
      sites.get(row.site)?.previews.push({ branch: row.branch, label: row.label, revision: toRevision(row) });
    return [...sites.values()];
  }

  return {
    async changedSince(known) {
      const { version, names: all } = await listChanges(store.db, known);
      const names = all && all.length <= MAX_NAMED ? all : undefined;
      return { version, names, sites: names?.length === 0 ? [] : await load(names) };
    },

    save: (name, changes, { mustExist }) =>
      store.write(async (db) => {
        if (mustExist) await requireSite(db, name);
        else if (!(await findSite(db, name))) await createSite(db, name);
        const row = await db
          .selectFrom('sites')
          .selectAll()
          .where('name', '=', name)
          .executeTakeFirstOrThrow();
        const old = readSecrets(row);
        const {
          git,
          webhookSecret = old.webhookSecret,
          access = row.access,
          passwordHash = row.password_hash,
        } = changes;
        if (access !== 'public' && !passwordHash)
          throw new Problem('invalid', `password: the access "${access}" needs one`);
        if (changes.domains) await setDomains(db, name, changes.domains);
        if (changes.default) await clearDefault(db);
        const newGit = git === undefined ? old.git : git && mergeGit(old.git, git);
        await db
          .updateTable('sites')
          .set({
            ...secretColumns({ git: newGit, webhookSecret }),
            git_state: JSON.stringify(carryOver(readGitState(row.git_state), old.git, newGit)),
            ...{
              dialect: changes.dialect,
              base_url: changes.baseUrl,
              access,
              password_hash: passwordHash,
              require_check: changes.requireCheck,
            },
            is_default: changes.default === undefined ? undefined : Number(changes.default),
          })
          .where('name', '=', name)
          .execute();
        await recordChange(db, name);
      }),

    remove: (name) =>
      store.write(async (db) => {
        await requireSite(db, name);
        await db.deleteFrom('sites').where('name', '=', name).execute();
        await recordChange(db, name);
      }),

    /** Encrypts the secrets that were stored without a key. With a wrong key, it throws and changes nothing. */
    async encryptSecrets() {
      const count = await store.write(async (db) => {
        const rows = await db.selectFrom('sites').selectAll().execute();
        const plain = rows
          .map((row) => ({ row, own: readSecrets(row) }))
          .filter(({ row }) => !row.is_encrypted);
        for (const { row, own } of plain)
          await db.updateTable('sites').set(secretColumns(own)).where('name', '=', row.name).execute();
        return plain.length;
      });
      if (count > 0) await store.shrink();
    },
  };
}

const GIT_DEFAULTS = { branch: null, directory: null, previews: [], reportStatus: false };

/** Applies changes to the git settings. The token is dropped if the URL moves to another server. */
function mergeGit(before: GitSettings | null, changes: Partial<GitSettings>): GitSettings {
  const url = changes.url ?? before?.url;
  if (!url) throw new Problem('invalid', 'git.url: a repository needs an address');
  const token = before && isSameServer(before.url, url) ? before.token : null;
  return { ...GIT_DEFAULTS, ...before, url, token, ...changes };
}

async function clearDefault(db: Sql): Promise<void> {
  const former = await db
    .updateTable('sites')
    .set({ is_default: 0 })
    .where('is_default', '=', 1)
    .returning('name')
    .execute();
  for (const { name } of former) await recordChange(db, name);
}

async function setDomains(db: Sql, site: string, domains: string[]): Promise<void> {
  await db.deleteFrom('domains').where('site', '=', site).execute();
  for (const [position, domain] of domains.entries()) {
    const owner = await db
      .selectFrom('domains')
      .select('site')
      .where('domain', '=', domain)
      .executeTakeFirst();
    if (owner) throw new Problem('conflict', `domains: ${domain} belongs to the site "${owner.site}"`);
    await db.insertInto('domains').values({ domain, site, position }).execute();
  }
}
