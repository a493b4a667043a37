/** What differs from one forge to the next. Each has a file in this folder, and a line in `registry.ts`. */

import type * as z from 'zod';

export interface Forge {
  name: string;
  /** Matches the hosts that are taken for this forge until a webhook has come. */
  hosts: RegExp;
  /** Other hosts that serve git, each with the host that has the forge's pages. */
  hostAliases?: ReadonlyMap<string, string>;
  /** The user name that git must send with a token, if the token is of a kind that needs a particular one. */
  gitUser?(token: string): string | undefined;
  webhooks: WebhookFormat;
  /** Absent if lazypress does not call this forge. */
  api?: ForgeApi;
}

export interface WebhookFormat {
  signatures: Signature[];
  eventHeader: string;
  /** The headers that identify a delivery across redeliveries. The first one present counts. */
  idHeaders: string[];
  /** The schema of each event that tells of branches or tags, by the event's name. */
  events: ReadonlyMap<string, z.ZodType<Push>>;
}

export interface Signature {
  header: string;
  /** Whether the header's value proves that the sender has the secret. */
  verify(signature: string, secret: string, webhook: Webhook): boolean;
}

export interface Webhook {
  body: Buffer;
  /** The JSON: the body, or its `payload` field if it is a form. */
  payload: string;
  header(name: string): string;
}

/** What an event says has happened to a repository's branches and tags. */
export interface Push {
  changes: RefChange[];
  defaultBranch?: string;
  /** The forge's own address, such as `https://example.org/git`. */
  root?: string;
}

export interface RefChange {
  kind: 'branch' | 'tag';
  name: string;
  isDeleted: boolean;
}

export interface ForgeApi {
  /** The forge's own address, from that of a repository's page. It has no slash at its end. */
  findRoot(page: URL): Promise<string>;
  /** The address of the API of the forge at `root`. */
  address(root: string): string;
  /** The `Authorization` header for a token, or for `user:password`. */
  authorization(token: string): string;
  /** `repository` is the path below the forge's root, such as `owner/name`. */
  postStatus(client: ForgeClient, repository: string, status: CommitStatus): Promise<void>;
}

/** Calls one forge's API with one token. A call throws unless the forge answers with a success. */
export interface ForgeClient {
  post(path: string, json: object): Promise<void>;
}

export interface CommitStatus {
  commit: string;
  /** The branch or tag that the commit was fetched from. */
  ref?: string;
  /** A later status of the same name replaces this one. */
  name: string;
  isSuccess: boolean;
  description: string;
  url: string;
}
