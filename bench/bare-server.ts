/** Answers every request with one file, at once, and does nothing else. */

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [file = '', port] = process.argv.slice(2);
const page = readFileSync(file);

createServer((_request, response) =>
  response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Length': page.length }).end(page),
).listen(Number(port), '127.0.0.1');
