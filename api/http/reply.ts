import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Downloads } from './download.js';

/** An HTTP response as plain data, which is much cheaper to build and to send than a `Response`. */
export interface Reply {
  status: number;
  headers: Record<string, string>;
  body?: Buffer | AsyncIterable<Buffer>;
}

export function textReply(
  status: number,
  headers: Record<string, string>,
  text: string,
): Reply & { body: Buffer } {
  const body = Buffer.from(text);
  return { status, headers: { ...headers, 'Content-Length': String(body.length) }, body };
}

export function sendReply(
  { status, headers, body }: Reply,
  response: ServerResponse,
  downloads: Downloads,
): void {
  response.writeHead(status, headers);
  if (!body || Buffer.isBuffer(body)) response.end(body);
  // `openStream` logs a failure and cuts the connection itself.
  else
    pipeline(downloads.openStream(body, response) as unknown as AsyncIterable<Buffer>, response).catch(
      () => {},
    );
}
