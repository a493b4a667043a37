import { bitbucket } from './bitbucket.js';
import type { Forge } from './forge.js';
import { forgejo } from './forgejo.js';
import { gitea } from './gitea.js';
import { github } from './github.js';
import { gitlab } from './gitlab.js';

/** In the order in which webhooks are recognised: Forgejo also sends Gitea's headers, and both send GitHub's. */
export const FORGES: Forge[] = [forgejo, gitea, github, gitlab, bitbucket];

export const findForge = (name: string | undefined): Forge | undefined =>
  FORGES.find((forge) => forge.name === name);
