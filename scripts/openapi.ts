import { writeFileSync } from 'node:fs';
import { openApiYaml } from '../api/openapi.js';

writeFileSync('openapi.yaml', openApiYaml());
