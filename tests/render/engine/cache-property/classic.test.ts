import { useRenderer } from '../../../support/renderer.js';
import { KINDS, testCacheProperty } from './property.js';

testCacheProperty(KINDS.classic, useRenderer);
