import { isSameSecret } from '../../common/same-secret.js';
import { REF_EVENTS } from './events.js';
import type { Forge, Signature, WebhookFormat } from './forge.js';
import { postStatus } from './github.js';
import { hmac } from './signatures.js';

/** Matches the `/owner/name` at the end of a repository's address. */
const REPOSITORY_PATH = /\/[^/]+\/[^/]+$/;

/** For a form, some versions sign the JSON within it and not the body. */
const verify: Signature['verify'] = (signature, secret, { body, payload }) =>
  [body, payload].some((signed) => isSameSecret(signature, hmac(secret, signed)));

/** Gitea's webhooks, with `name` in their headers' names. */
export const webhooksNamed = (name: string): WebhookFormat => ({
  signatures: [{ header: `x-${name}-signature`, verify }],
  eventHeader: `x-${name}-event`,
  idHeaders: [`x-${name}-delivery`],
  events: REF_EVENTS,
});

export const gitea: Forge = {
  name: 'gitea',
  hosts: /gitea/,
  webhooks: webhooksNamed('gitea'),
  api: {
    findRoot: async (page) => page.origin + page.pathname.replace(REPOSITORY_PATH, ''),
    address: (root) => `${root}/api/v1`,
    // The API takes the same logins as git does: a password or a token, after a user's name.
    authorization: (token) =>
      token.includes(':') ? `Basic ${Buffer.from(token).toString('base64')}` : `token ${token}`,
    postStatus,
  },
};
