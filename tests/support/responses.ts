import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';

/** JSON is parsed, and any other body stays as bytes. */
export const parseBody = (type, bytes) => (/json/.test(type) && bytes.length ? JSON.parse(bytes) : bytes);

/**
 * Gives a promised `Reply` the shape of supertest's requests, so that a test reads the same in process as over HTTP. It
 * resolves to `{status, headers, type, text, body}`, and takes `.expect(status, text?)` and `.expect(header, value)`.
 */
export const responseOf = (reply) => withExpect(reply.then(read));

async function read({ status, headers: sent, body = Buffer.alloc(0) }) {
  const bytes = Buffer.isBuffer(body) ? body : await buffer(body);
  const headers = Object.fromEntries(
    Object.entries(sent).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const type = headers['content-type']?.split(';')[0];
  return { status, headers, type, text: bytes.toString(), body: parseBody(type, bytes) };
}

function withExpect(pending) {
  return Object.assign(pending, {
    expect: (subject, expected) => withExpect(pending.then((response) => check(response, subject, expected))),
  });
}

function check(response, subject, expected) {
  if (typeof subject === 'string') {
    expectText(response.headers[subject.toLowerCase()], expected, subject);
  } else {
    expect(response.status, response.text).toBe(subject);
    if (expected !== undefined) expectText(response.text, expected, 'the body');
  }
  return response;
}

function expectText(actual, expected, label) {
  if (expected instanceof RegExp) expect(actual, label).toMatch(expected);
  else expect(actual, label).toBe(expected);
}
