/** HTTP calls to a forge. */

import type { ForgeClient } from './forge.js';

const TIMEOUT_MS = 5000;
const MAX_ANSWER_BYTES = 64 * 1024;

export function createClient(address: string, authorization: string): ForgeClient {
  return {
    async post(path, json) {
      const { status } = await callForge(address + path, {
        method: 'POST',
        headers: { Authorization: authorization, 'Content-Type': 'application/json' },
        body: JSON.stringify(json),
      });
      if (status >= 300) throw new Error(`the forge answered ${status}`);
    },
  };
}

/** Resolves to the answer's status, and the start of its body. */
export async function callForge(
  url: string,
  { headers, ...request }: { method?: string; headers?: Record<string, string>; body?: string } = {},
): Promise<{ status: number; text: string }> {
  const response = await fetch(url, {
    ...request,
    headers: { ...headers, 'User-Agent': 'lazypress' },
    // Following a redirect could send the token to another host.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    const { message } = error.cause instanceof Error ? error.cause : error;
    throw new Error(`the forge could not be reached (${message})`);
  });
  let start = Buffer.alloc(0);
  for await (const chunk of response.body ?? []) {
    start = Buffer.concat([start, chunk]);
    if (start.length >= MAX_ANSWER_BYTES) break;
  }
  return { status: response.status, text: start.toString() };
}
