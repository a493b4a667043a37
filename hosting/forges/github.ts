/** github.com, GitHub Enterprise Cloud at ghe.com, and GitHub Enterprise Server. */

import { secretOf } from '../../storage/git/remote.js';
import { REF_EVENTS } from './events.js';
import type { Forge, ForgeApi } from './forge.js';
import { hubSignature } from './signatures.js';

/** Matches the hosts that GitHub runs itself, such as `acme.ghe.com`. Each has its API at a host of its own. */
const CLOUD_HOST = /^(github\.com|[^.]+\.ghe\.com)$/;

export const postStatus: ForgeApi['postStatus'] = (client, repository, status) =>
  client.post(`/repos/${repository}/statuses/${status.commit}`, {
    state: status.isSuccess ? 'success' : 'failure',
    context: status.name,
    description: status.description,
    target_url: status.url,
  });

export const github: Forge = {
  name: 'github',
  hosts: /github|\.ghe\.com$/,
  hostAliases: new Map([
    ['ssh.github.com', 'github.com'],
    ['www.github.com', 'github.com'],
  ]),
  // The token of an app's installation begins with `ghs_`.
  gitUser: (token) => (token.startsWith('ghs_') ? 'x-access-token' : undefined),
  webhooks: {
    signatures: [hubSignature('x-hub-signature-256')],
    eventHeader: 'x-github-event',
    idHeaders: ['x-github-delivery'],
    events: REF_EVENTS,
  },
  api: {
    findRoot: async (page) => page.origin,
    address(root) {
      const { hostname } = new URL(root);
      return CLOUD_HOST.test(hostname) ? `https://api.${hostname}` : `${root}/api/v3`;
    },
    authorization: (token) => `Bearer ${secretOf(token)}`,
    postStatus,
  },
};
