import type { Limits } from '../../common/limits.js';
import type { DeliveryQueue } from '../../hosting/git/delivery-queue.js';
import type { DeployTokens } from '../../hosting/identity/deploy-tokens.js';
import type { OneShotRenderer } from '../../hosting/publishing/one-shot-renderer.js';
import type { Publisher } from '../../hosting/publishing/publisher.js';
import type { SiteLifecycle } from '../../hosting/site-lifecycle.js';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import type { ImportOptions } from '../../storage/import/import.js';
import type { Downloads } from '../http/download.js';
import { browsingRoutes } from './browsing.js';
import { deliveryRoutes } from './deliveries.js';
import { deltaRoutes } from './deltas.js';
import { exportRoutes } from './exports.js';
import { fileRoutes } from './files.js';
import { hostRoutes } from './hosts.js';
import type { ApiRoute } from './operation.js';
import { renderRoutes } from './render.js';
import { revisionPresenter, revisionRoutes } from './revisions.js';
import { siteRoutes } from './sites.js';
import { tokenRoutes } from './tokens.js';

export interface RouteServices {
  addresses: Addresses;
  registry: SiteRegistry;
  sites: SiteLifecycle;
  publisher: Publisher;
  reader: SiteReader;
  oneShots: OneShotRenderer;
  deliveries: DeliveryQueue;
  tokens: DeployTokens;
  importOptions: ImportOptions;
  limits: Limits;
}

/** Every route of the API, in the order of `openapi.yaml`. */
export function apiRoutes(services: RouteServices, downloads: Downloads): ApiRoute[] {
  const { addresses, registry, publisher, reader, oneShots, deliveries, tokens, importOptions, limits } =
    services;
  const present = revisionPresenter(registry, addresses);
  return [
    ...renderRoutes({ oneShots, downloads, limits }),
    ...siteRoutes({ registry, sites: services.sites, addresses }),
    ...revisionRoutes({ registry, publisher, present, limits }),
    ...deltaRoutes({ publisher, present, limits }),
    ...fileRoutes({ registry, reader, publisher, present, downloads, importOptions }),
    ...browsingRoutes({ registry, reader, addresses }),
    ...exportRoutes({ reader, downloads }),
    ...deliveryRoutes({ registry, deliveries, limits }),
    ...tokenRoutes(tokens),
    ...hostRoutes({ registry, addresses }),
  ];
}
