import { useService } from '../../../support/service.js';
import { KINDS, testCacheProperty } from './property.js';

// One kind goes through the real service, so that the property also covers what a worker keeps between jobs.
testCacheProperty(KINDS.plain, useService);
