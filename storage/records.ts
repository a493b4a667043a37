/** The records that the backend stores. */
import { randomBytes } from 'node:crypto';
import type { Diagnostic } from '../common/problem.js';
import { Problem } from '../common/problem.js';

/** The id of a revision, a delivery or a token. It fits in a DNS label beside a site's name. */
export const newId = (): string => randomBytes(6).toString('hex');

export const isId = (text: string): boolean => /^[\da-f]{12}$/.test(text);

export interface GitSettings {
  url: string;
  branch: string | null;
  directory: string | null;
  token: string | null;
  /** The patterns of the branches that get a preview. */
  previews: string[];
  reportStatus: boolean;
}

/** The git settings that decide which files go live. */
export type GitSource = Pick<GitSettings, 'url' | 'branch' | 'directory'>;

/** What webhooks and fetches have told of a site's repository. */
export interface GitState {
  forge?: KnownForge;
  /** The last commit fetched from the live branch, and why it did not go live if it did not. */
  tip?: { commit: string; refusal: string | null };
  /** Why the last fetch failed, if it did. */
  failure?: string | null;
}

/** The forge that sends a site's webhooks. */
export interface KnownForge {
  name: string;
  /** Its own address, as an event gave it. */
  root?: string;
}

/** What a fetch has learned, and under which settings. What it leaves out stays as it was. */
export interface FetchReport extends Pick<GitState, 'tip' | 'failure'> {
  source: GitSource;
}

export interface SiteSettings {
  dialect: string | null;
  baseUrl: string | null;
  domains: string[];
  default: boolean;
  git: GitSettings | null;
  webhookSecret: string | null;
  access: (typeof ACCESS_LEVELS)[number];
  passwordHash: string | null;
  requireCheck: CheckLevel | null;
}

export const ACCESS_LEVELS = ['public', 'previews', 'private'] as const;
export const CHECK_LEVELS = ['errors', 'links'] as const;
export type CheckLevel = (typeof CHECK_LEVELS)[number];

export type SettingChanges = Partial<Omit<SiteSettings, 'git'>> & { git?: Partial<GitSettings> | null };

export interface BranchPreview {
  branch: string;
  /** What stands for the branch in a host name. */
  label: string;
  revision: Revision;
}

export interface Site extends SiteSettings {
  name: string;
  live: Revision | null;
  previews: BranchPreview[];
  gitState: GitState;
  createdAt: number;
}

export interface Revision {
  id: string;
  site: string;
  tree: string;
  dialect: string;
  /** True if newer dialects are not to be detected. A revision inherits it from the live one, unless the site has a dialect set. */
  staysPlain: boolean;
  files: number;
  commit: string | null;
  diagnostics: Diagnostic[];
  createdAt: number;
}

export interface Token {
  id: string;
  site: string;
  name: string | null;
  createdAt: number;
}

export const DELIVERY_STATUSES = ['queued', 'running', 'published', 'ignored', 'failed'] as const;

export interface Delivery {
  id: string;
  site: string;
  /** A forge's name, `sync` or `catch-up`. */
  source: string;
  /** The forge's id for the delivery, which identifies a redelivery. */
  forgeId: string | null;
  /** The branches that were pushed to. */
  branches: string[];
  /** For a sync: the revision that was live when it was asked for. */
  replaces: string | null;
  status: (typeof DELIVERY_STATUSES)[number];
  reason: string | null;
  revision: string | null;
  attempts: number;
  /** When the next fetch is due. Null once the delivery is finished. */
  dueAt: number | null;
  createdAt: number;
}

export type DeliveryOutcome = Pick<Delivery, 'id' | 'status' | 'reason' | 'revision' | 'dueAt'>;

export const missingSite = (name: string): Problem =>
  new Problem('not-found', `there is no site called "${name}"`);

export const missingRevision = (site: string, id: string | undefined): Problem =>
  new Problem('not-found', `"${site}" has no ${id === undefined ? 'live revision' : `revision "${id}"`}`);

export function checkIfLive(ifLive: string[] | undefined, live: string | null | undefined): void {
  if (ifLive && !(live && (ifLive.includes(live) || ifLive.includes('*'))))
    throw new Problem(
      'precondition-failed',
      `If-Match: ${live ? `the live revision is ${live}` : 'nothing is live'}`,
    );
}

export const revokedToken = (): Problem =>
  new Problem('unauthorized', 'the token was revoked, or its site deleted, during the request');
