/** The types of the API's JSON bodies. The console imports nothing else of the service, so this file holds no code. */

export type { ChangeJson, PreviewJson } from './routes/browsing.js';
export type { DeliveryJson } from './routes/deliveries.js';
export type { RevisionJson } from './routes/revisions.js';
export type { DiagnosticJson } from './routes/schemas.js';
export type { SiteJson } from './routes/sites.js';
