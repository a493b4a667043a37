import { z } from 'zod';
import { Problem } from '../../common/problem.js';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import { splitLabel } from '../serving/site-request.js';
import { type ApiRoute, operation, route } from './operation.js';
import { components } from './schemas.js';

const check = operation({
  id: 'checkHost',
  method: 'GET',
  path: '/hosts/check',
  summary: "Say whether a host is the service's",
  description:
    "For Caddy's on-demand TLS, which asks before it gets a certificate. The answer for any other host is 404.",
  access: 'anyone',
  worksOffline: true,
  query: z.strictObject({ domain: z.string().max(255) }),
  responses: {
    200: {
      description: 'It is.',
      json: z.object({ domain: z.string() }).register(components, { id: 'Host' }),
    },
  },
});

export function hostRoutes({
  registry,
  addresses,
}: {
  registry: SiteRegistry;
  addresses: Addresses;
}): ApiRoute[] {
  async function isOurs(host: string): Promise<boolean> {
    if (host === addresses.service.hostname || registry.findByDomain(host)) return true;
    const { site, revision } = splitLabel(addresses.subdomainLabel(host) ?? '');
    if (!registry.find(site)) return false;
    return (
      revision === undefined ||
      !!registry.findSnapshot(site, revision) ||
      registry.revision(site, revision).then(
        () => true,
        () => false,
      )
    );
  }

  return [
    route(check, async ({ c, query }) => {
      const domain = query.domain.toLowerCase().replace(/\.$/, '');
      if (!(await isOurs(domain))) throw new Problem('not-found', 'no site has this host');
      return c.json({ domain });
    }),
  ];
}
