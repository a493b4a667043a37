import type { Forge } from './forge.js';
import { gitea, webhooksNamed } from './gitea.js';

/** Forgejo is a fork of Gitea, with the same API. Codeberg runs it. */
export const forgejo: Forge = {
  ...gitea,
  name: 'forgejo',
  hosts: /forgejo|codeberg/,
  webhooks: webhooksNamed('forgejo'),
};
