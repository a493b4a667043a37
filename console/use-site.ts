import { useState } from 'preact/hooks';
import type { SiteJson } from '../api/json-types.js';
import { call } from './client.js';
import { useLoaded } from './parts.js';

/** A site, and a way to load it and its lists again. */
export interface SiteProperties {
  site: SiteJson;
  refresh(): Promise<void>;
}

export function useSite(name: string): Partial<SiteProperties> & Pick<SiteProperties, 'refresh'> {
  const [site, setSite] = useState<SiteJson>();
  const refresh = async (): Promise<void> => setSite(await call<SiteJson>('GET', `/sites/${name}`));
  useLoaded(refresh, [name]);
  return { site, refresh };
}
