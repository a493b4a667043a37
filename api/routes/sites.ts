import * as z from 'zod';
import { findGitFailure } from '../../hosting/git/failure.js';
import type { SiteLifecycle } from '../../hosting/site-lifecycle.js';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import type { Site } from '../../storage/records.js';
import { ACCESS_LEVELS, CHECK_LEVELS } from '../../storage/records.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import { components, dialectName, isoTime, listSchema, pageQuery, timestamp } from './schemas.js';
import { siteSettings } from './site-settings.js';

const site = z
  .object({
    name: z.string(),
    url: z.string(),
    dialect: dialectName.nullable(),
    baseUrl: z.string().nullable(),
    domains: z.array(z.string()),
    default: z.boolean(),
    git: z
      .object({
        url: z.string(),
        branch: z.string().nullable(),
        directory: z.string().nullable(),
        hasToken: z.boolean(),
        previews: z.array(z.string()),
        reportStatus: z.boolean(),
      })
      .nullable(),
    gitFailure: z
      .string()
      .nullable()
      .describe('Why the last fetch failed, or why the newest commit did not go live.'),
    hasWebhookSecret: z.boolean(),
    access: z.enum(ACCESS_LEVELS),
    hasPassword: z.boolean(),
    requireCheck: z.enum(CHECK_LEVELS).nullable(),
    size: z.number().describe('The bytes of the distinct files in all its revisions.'),
    live: z.string().nullable().describe("The live revision's id."),
    createdAt: timestamp,
  })
  .register(components, { id: 'Site' });

export type SiteJson = z.infer<typeof site>;

async function present(
  { addresses, registry }: Pick<Dependencies, 'addresses' | 'registry'>,
  each: Site,
): Promise<SiteJson> {
  const { git } = each;
  return {
    name: each.name,
    url: addresses.siteUrl(each),
    dialect: each.dialect,
    baseUrl: each.baseUrl,
    domains: each.domains,
    default: each.default,
    git: git && {
      url: git.url,
      branch: git.branch,
      directory: git.directory,
      hasToken: git.token !== null,
      previews: git.previews,
      reportStatus: git.reportStatus,
    },
    gitFailure: findGitFailure(each),
    access: each.access,
    hasPassword: each.passwordHash !== null,
    requireCheck: each.requireCheck,
    size: await registry.bytes(each.name),
    hasWebhookSecret: each.webhookSecret !== null,
    live: each.live?.id ?? null,
    createdAt: isoTime(each.createdAt),
  };
}

const list = operation({
  id: 'listSites',
  method: 'GET',
  path: '/sites',
  summary: 'List the sites, by name',
  access: 'admin',
  query: pageQuery,
  responses: { 200: { description: 'A page of sites.', json: listSchema(site, 'SiteList') } },
});

const get = operation({
  id: 'getSite',
  method: 'GET',
  path: '/sites/{site}',
  summary: "Read a site's settings",
  access: 'site',
  responses: { 200: { description: 'The site.', json: site } },
});

const put = operation({
  id: 'putSite',
  method: 'PUT',
  path: '/sites/{site}',
  summary: 'Create a site, or replace its settings',
  description:
    'A setting that is left out is cleared, except `default`, `access`, `password` and `requireCheck`.',
  access: 'admin',
  json: siteSettings,
  responses: {
    200: { description: 'The changed site.', json: site },
    201: { description: 'The new site.', json: site },
  },
});

const patch = operation({
  id: 'patchSite',
  method: 'PATCH',
  path: '/sites/{site}',
  summary: 'Change some settings of a site',
  access: 'admin',
  json: siteSettings,
  responses: { 200: { description: 'The changed site.', json: site } },
});

const remove = operation({
  id: 'deleteSite',
  method: 'DELETE',
  path: '/sites/{site}',
  summary: 'Delete a site with all its revisions',
  access: 'admin',
  responses: { 204: { description: 'It is gone.' } },
});

interface Dependencies {
  registry: SiteRegistry;
  sites: SiteLifecycle;
  addresses: Addresses;
}

export const siteRoutes = ({ registry, sites, addresses }: Dependencies): ApiRoute[] => [
  route(list, async ({ c, query: { cursor = '', limit } }) => {
    const rest = registry.all().filter(({ name }) => name > cursor);
    const items = await Promise.all(
      rest.slice(0, limit).map((each) => present({ addresses, registry }, each)),
    );
    return c.json({ items, next: rest.length > limit ? items.at(-1)?.name : null });
  }),

  route(get, async ({ c, site }) => c.json(await present({ addresses, registry }, registry.get(site)))),

  route(put, async ({ c, site, body }) => {
    const status = registry.find(site) ? 200 : 201;
    const git = body.git
      ? { branch: null, directory: null, token: null, previews: [], reportStatus: false, ...body.git }
      : null;
    const cleared = { dialect: null, baseUrl: null, domains: [], webhookSecret: null };
    return c.json(
      await present({ addresses, registry }, await sites.configure(site, { ...cleared, ...body, git })),
      status,
    );
  }),

  route(patch, async ({ c, site, body }) =>
    c.json(await present({ addresses, registry }, await sites.configure(site, body, { mustExist: true }))),
  ),

  route(remove, async ({ c, site }) => {
    await sites.remove(site);
    return c.body(null, 204);
  }),
];
