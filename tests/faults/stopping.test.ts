import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { hasUndeliveredBytes } from '#lazypress/api/http/undelivered';
import { listen } from '#lazypress/cli/listen';
import { eventually, spawnService } from '../support/process.js';
import { TOKEN } from '../support/service.js';

const MiB = 1024 * 1024;
const HOST = 'Host: files.press.test\r\n';
const API = `Host: press.test\r\nAuthorization: Bearer ${TOKEN}\r\n`;
const CLOSING_200 = /^HTTP\/1.1 200.*\r\nconnection: close\r\n/is;

/** A connection that has sent `request`, and reads next to nothing until it is asked to. */
async function open(port, request = '') {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  socket.write(request);
  return socket;
}

async function beginDownload(port, request) {
  const socket = await open(port, request);
  await once(socket, 'readable');
  return socket;
}

async function refusesConnections(port) {
  const socket = connect(port, '127.0.0.1');
  await expect(once(socket, 'connect').finally(() => socket.destroy())).rejects.toThrow('ECONNREFUSED');
}

it('on SIGTERM, downloads arrive whole, and each open connection gets one more answer', async () => {
  const service = await spawnService();
  const { port } = service;
  const files = { cached: randomBytes(7 * MiB), streamed: randomBytes(9 * MiB), 'a.txt': 'small' };
  await service.publish(files, { name: 'files' });
  const small = `GET /a.txt HTTP/1.1\r\n${HOST}\r\n`;
  const downloads = [
    [files.cached, await beginDownload(port, `GET /cached HTTP/1.1\r\n${HOST}\r\n`)],
    [files.streamed, await beginDownload(port, `GET /streamed HTTP/1.1\r\n${HOST}\r\n`)],
    [files.cached, await beginDownload(port, `GET /api/v1/sites/files/files/cached HTTP/1.1\r\n${API}\r\n`)],
  ];
  const keptAlive = async () => {
    const socket = await open(port, small);
    await eventually(() => expect(String(socket.read())).toMatch(/keep-alive.*small$/s));
    return socket;
  };
  const [reader, writer, pipelining, idle] = await Promise.all([0, 1, 2, 3].map(keptAlive));
  const unused = await open(port);
  const halfSent = await open(port, small.slice(0, 20));
  const upload = await open(port, `PUT /api/v1/sites/files HTTP/1.1\r\n${API}Content-Length: 2\r\n\r\n{`);

  service.run.child.kill('SIGTERM');
  await eventually(() => refusesConnections(port));

  reader.write(small);
  writer.write(`POST /api/v1/render/document HTTP/1.1\r\n${API}Content-Length: 2\r\n\r\nHi`);
  pipelining.write(small + small);
  halfSent.write(small.slice(20));
  upload.write('}');
  for (const socket of [reader, writer, halfSent, upload]) expect(await text(socket)).toMatch(CLOSING_200);
  expect((await text(pipelining)).match(/keep-alive(?=\r)|close|small/g)).toEqual([
    'keep-alive',
    'small',
    'close',
    'small',
  ]);
  const received = await Promise.all(downloads.map(([, socket]) => buffer(socket)));
  expect(downloads.map(([file], at) => received[at].subarray(-file.length).equals(file))).toEqual([
    true,
    true,
    true,
  ]);
  expect([await text(idle), await text(unused), await service.run.ended]).toEqual(['', '', 0]);
  expect(service.logs().filter(({ level }) => level !== 'info')).toEqual([]);
});

it('a client that never finishes is cut off when the grace ends, with a warning', async () => {
  const service = await spawnService({ LAZYPRESS_GRACE_MS: '50' });
  const request = `PUT /api/v1/sites/a HTTP/1.1\r\n${API}Expect: 100-continue\r\nContent-Length: 2\r\n\r\n`;
  await beginDownload(service.port, request);
  service.run.child.kill('SIGTERM');
  expect(await service.run.ended).toBe(0);
  expect(service.logs()).toContainEqual(
    expect.objectContaining({ level: 'warn', msg: expect.stringContaining('LAZYPRESS_GRACE_MS') }),
  );
});

it('connections that wait to be accepted are answered', async () => {
  const listening = await listen(0, '127.0.0.1');
  listening.setListener((_request, response) => response.end('answered'));
  const answers = Array.from({ length: 20 }, () => {
    const socket = connect(listening.port, '127.0.0.1');
    socket.write(`GET / HTTP/1.1\r\n${HOST}Connection: close\r\n\r\n`);
    return text(socket);
  });
  await once(listening.server, 'connection');
  const closing = listening.close();
  for (const answer of await Promise.all(answers)) expect(answer).toMatch(/answered$/);
  expect(await closing).toBe(true);
});

it('a download that only the kernel still holds counts as under way', async () => {
  const listening = await listen(0, '127.0.0.1', 0);
  listening.setListener((_request, response) => response.end(Buffer.alloc(MiB / 2)));
  const socket = await beginDownload(listening.port, `GET / HTTP/1.1\r\n${HOST}Connection: close\r\n\r\n`);
  await eventually(async () => expect(await hasUndeliveredBytes(listening.port)).toBe(true));
  expect(await listening.close()).toBe(false);
  expect((await buffer(socket)).length).toBeGreaterThan(MiB / 2);
  await eventually(async () => expect(await hasUndeliveredBytes(listening.port)).toBe(false));
});
