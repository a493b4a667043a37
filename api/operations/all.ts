import type { Operation } from '../operation.js';
import { deliveryOperations } from './deliveries.js';
import { deltaOperations } from './deltas.js';
import { exportOperations } from './exports.js';
import { fileOperations } from './files.js';
import { renderOperations } from './render.js';
import { revisionOperations } from './revisions.js';
import { siteOperations } from './sites.js';
import { tokenOperations } from './tokens.js';

export const OPERATIONS: Operation[] = [
  ...renderOperations,
  ...siteOperations,
  ...revisionOperations,
  ...deltaOperations,
  ...fileOperations,
  ...exportOperations,
  ...deliveryOperations,
  ...tokenOperations,
];
