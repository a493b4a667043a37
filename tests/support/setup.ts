import { afterAll } from 'vitest';
import { removeFolders } from './archives.js';

afterAll(removeFolders);
