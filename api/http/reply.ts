import type { IncomingMessage, ServerResponse } from 'node:http';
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
  if (status >= 400 && Buffer.isBuffer(body) && hasUnreadBody(response.req)) endAfterDraining(response, body);
  else if (!body || Buffer.isBuffer(body)) response.end(body);
  // `openStream` logs a failure and cuts the connection itself.
  else
    pipeline(downloads.openStream(body, response) as unknown as AsyncIterable<Buffer>, response).catch(
      () => {},
    );
}

const DRAIN_MS = 30_000;

export const hasUnreadBody = ({ complete, headers }: IncomingMessage): boolean =>
  !complete && (Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined);

/**
 * Sends a refusal at once, but keeps the connection until the rest of the request has been discarded. Closing a socket
 * with unread data resets it, and a proxy then loses the refusal and answers 502 (RFC 9112 §9.6).
 */
function endAfterDraining(response: ServerResponse, body: Buffer): void {
  const timer = setTimeout(() => response.destroy(), DRAIN_MS).unref();
  response.once('close', () => clearTimeout(timer)).write(body);
  response.req.once('end', () => response.end()).resume();
}
