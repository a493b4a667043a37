import { DIALECT_EDITS } from '../../../support/edits.js';
import { useRenderer } from '../../../support/renderer.js';
import { KINDS, testCacheProperty } from './property.js';

const taken = Object.values(KINDS).flat();
const others = Object.keys(DIALECT_EDITS).filter((kind) => !taken.includes(kind));

testCacheProperty(others, useRenderer);
