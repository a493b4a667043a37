import type { IncomingMessage } from 'node:http';
import type { Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { FORGES } from '../../hosting/forges/registry.js';
import type { FetchRequest } from '../../hosting/git/delivery-queue.js';
import { judgePush } from '../../hosting/git/pushes.js';
import type { Site } from '../../storage/records.js';
import { parse, parseJson } from '../http/parse.js';
import { readBody } from '../http/upload.js';

const MAX_HEADER = 200;
const MAX_ROOT = 2048;
const FULL_BODIES = 4;

let unverifiedBytes = 0;

/** Checks a webhook's signature against its raw bytes, and only then reads what it says. */
export async function receiveWebhook(
  request: IncomingMessage,
  getSite: () => Site,
  limits: Limits,
): Promise<FetchRequest> {
  // Node reads a header's bytes as Latin-1, and GitLab's is the secret itself.
  const header = (name: string): string =>
    Buffer.from(String(request.headers[name] ?? ''), 'latin1').toString();
  if (!getSite().webhookSecret)
    throw new Problem('unauthorized', 'the site has no webhookSecret, so it takes no webhook');
  const candidates = FORGES.flatMap((forge) =>
    forge.webhooks.signatures
      .filter((signature) => header(signature.header))
      .map((signature) => ({ forge, signature })),
  );
  if (!candidates[0])
    throw new Problem('unauthorized', 'the webhook has no signature: give the forge the secret');

  const body = await readUnverified(request, limits);
  // The settings may have changed while the body arrived.
  const site = getSite();
  const webhook = { body, header, payload: extractPayload(body.toString()) };
  const { forge } =
    candidates.find(
      ({ signature }) =>
        site.webhookSecret && signature.verify(header(signature.header), site.webhookSecret, webhook),
    ) ?? {};
  if (!forge)
    throw new Problem(
      'unauthorized',
      `the webhook's ${candidates[0].signature.header} does not match the site's secret`,
    );

  const { name, webhooks } = forge;
  const forgeId = webhooks.idHeaders.map(header).find(Boolean)?.slice(0, MAX_HEADER) ?? null;
  const notice = { source: name, forgeId, forge: { name }, branches: [] };
  const event = header(webhooks.eventHeader).slice(0, MAX_HEADER);
  const schema = webhooks.events.get(event);
  if (!schema) return { ...notice, ignored: `the event "${event}" is not a push to a branch` };

  const push = parse(schema, parseJson(webhook.payload), 'body');
  const root = push.root && push.root.length <= MAX_ROOT ? push.root : undefined;
  return { ...notice, ...judgePush(site.git, push), forge: { name, root } };
}

/** Reads a body whose signature is not checked yet. Anyone can send one, so all share one memory budget. */
async function readUnverified(request: IncomingMessage, limits: Limits): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of readBody(request, limits, 'webhookBytes')) {
      chunks.push(chunk);
      unverifiedBytes += chunk.length;
      if (unverifiedBytes > limits.webhookBytes * FULL_BODIES)
        throw new Problem('busy', 'too many webhooks are arriving');
    }
    return Buffer.concat(chunks);
  } finally {
    for (const { length } of chunks) unverifiedBytes -= length;
  }
}

/** The body, or a form's `payload` field. The bytes decide which, since `Content-Type` is not signed. */
const extractPayload = (text: string): string =>
  text.startsWith('payload=') ? (new URLSearchParams(text).get('payload') ?? '') : text;
