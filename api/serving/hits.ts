/**
 * The shortest way for the commonest request. Once a plain GET has had a whole answer from memory, that
 * answer is kept ready to write, and the next such request builds no Request, Response or headers.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Held } from '../../render/engine/output-memory.js';
import type { Target } from './target.js';

interface Ready {
  /** Names and values in turn. */
  headers: string[];
  body: Buffer;
}

const ready = new WeakMap<Held, Map<string, Ready>>();

const isPlain = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' &&
  headers['if-none-match'] === undefined &&
  headers['if-match'] === undefined &&
  headers.range === undefined;

/** All that a plain GET's answer varies by. */
const variantOf = ({ isOnServiceHost }: Target, encoding: string): string =>
  isOnServiceHost ? `sandboxed ${encoding}` : encoding;

export function keepReady(
  held: Held,
  target: Target,
  request: IncomingMessage,
  encoding: string,
  headers: Record<string, string>,
  body: Buffer,
): void {
  if (!isPlain(request) || target.revision !== undefined || headers['Cache-Status']?.endsWith('miss')) return;
  const variants = ready.get(held) ?? new Map<string, Ready>();
  ready.set(
    held,
    variants.set(variantOf(target, encoding), { headers: Object.entries(headers).flat(), body }),
  );
}

/** Whether it has answered. */
export function answerReady(
  held: Held,
  target: Target,
  request: IncomingMessage,
  encoding: string,
  response: ServerResponse,
): boolean {
  const answer = isPlain(request) ? ready.get(held)?.get(variantOf(target, encoding)) : undefined;
  if (answer) response.writeHead(held.status, answer.headers).end(answer.body);
  return answer !== undefined;
}
