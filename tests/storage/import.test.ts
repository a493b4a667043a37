import { randomBytes } from 'node:crypto';
import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import { folderOf, systemTar, tarOf, zipOf } from '../support/archives.js';
import { useService } from '../support/service.js';

const client = useService();

const FILES = { 'a.md': '# A', 'img/b c.txt': 'B' };
const link = (linkname) => ({ type: 'symlink', linkname });
const sourcesOf = async (files, query) => (await client.publish(files, { query })).sources();

describe('an upload', () => {
  it('may be a tar, a tar.gz or a zip, whatever its Content-Type', async () => {
    for (const archive of [await tarOf(FILES), systemTar(folderOf(FILES)), await zipOf(FILES)]) {
      expect(await sourcesOf(archive)).toEqual(FILES);
    }
  });

  it('may be padded with zeros after its gzip, as tar on macOS writes to a pipe', async () => {
    expect(await sourcesOf(Buffer.concat([gzipSync(await tarOf(FILES))], 10240))).toEqual(FILES);
  });

  it('may be the file field of a form', async () => {
    const form = client.api('POST', '/sites/form/revisions').field('note', 'x');
    await form.attach('file', await zipOf({ ...FILES, big: randomBytes(300_000) }), 'site.zip').expect(201);
    expect(await client.site('form').sources()).toMatchObject(FILES);
  });

  it('is answered with the revision', async () => {
    const { revision } = await client.publish(FILES, { name: 'shape' });
    expect(revision).toMatchObject({
      site: 'shape',
      dialect: 'plain',
      files: 2,
      diagnostics: [],
      live: true,
    });
    expect(revision.url).toBe('http://shape.press.test/');
    expect(revision.previewUrl).toBe(`http://${revision.id}--shape.press.test/`);
  });

  it('loses one wrapping folder, unless told otherwise', async () => {
    const wrapped = { 'x/y/a.md': 'A', '__MACOSX/x/._y': '' };
    expect(await sourcesOf(wrapped)).toEqual({ 'y/a.md': 'A' });
    expect(await sourcesOf(wrapped, '?strip=0')).toEqual({ 'x/y/a.md': 'A' });
    expect(await sourcesOf(wrapped, '?strip=2')).toEqual({ 'a.md': 'A' });
  });

  it('loses what git and macOS leave behind', async () => {
    const litter = { '.git/config': '', 'img/.DS_Store': '', 'img/._b': '', '__MACOSX/a': '' };
    expect(await sourcesOf({ ...FILES, ...litter, '.gitignore': 'x' })).toEqual({
      ...FILES,
      '.gitignore': 'x',
    });
  });

  it('keeps the last of two entries with one name, and says so', async () => {
    const site = await client.publish([
      ['a.txt', 'one'],
      ['./a.txt', 'two'],
    ]);
    expect(await site.text('/a.txt')).toBe('two');
    expect(site.diagnostics).toMatchObject([{ severity: 'warning', path: 'a.txt' }]);
  });
});

describe('a link', () => {
  it('to a file or folder of the site is resolved', async () => {
    const folder = folderOf({ 'README.md': 'R', 'docs/a.txt': 'A' });
    symlinkSync('../README.md', join(folder, 'docs/index.md'));
    symlinkSync('docs', join(folder, 'copy'));
    symlinkSync('copy/a.txt', join(folder, 'through.txt'));
    linkSync(join(folder, 'README.md'), join(folder, 'hard.md'));
    const expected = {
      'copy/index.md': 'R',
      'docs/index.md': 'R',
      'through.txt': 'A',
      'hard.md': 'R',
      'README.md': 'R',
    };
    expect(await sourcesOf(systemTar(folder))).toMatchObject(expected);
  });

  it('in a zip is resolved', async () => {
    const zip = new ZipFile();
    zip.addBuffer(Buffer.from('A'), 'a.txt');
    zip.addBuffer(Buffer.from('a.txt'), 'b.txt', { mode: 0o120777 });
    zip.end();
    expect(await sourcesOf(await buffer(zip.outputStream))).toEqual({ 'a.txt': 'A', 'b.txt': 'A' });
  });

  it.each([
    ['/etc/passwd', 'leaves the site'],
    ['../../etc/passwd', 'leaves the site'],
    ['missing', 'points at nothing'],
    ['bad', 'forms a loop'],
    ['.', 'forms a loop'],
  ])('to %s is skipped, because it %s', async (target, cause) => {
    const site = await client.publish({ 'a.md': 'A', bad: link(target) });
    expect(site.diagnostics).toEqual([
      { severity: 'warning', path: 'bad', message: expect.stringContaining(cause) },
    ]);
    expect(await site.sources()).toEqual({ 'a.md': 'A' });
  });
});

describe('a bad upload gets a 4xx that names the cause, and the live site stays', () => {
  const noise = { 'a.bin': randomBytes(5000), 'b.bin': randomBytes(5000) };
  const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 0xff, at, at + 1);

  it.each([
    ['no body', async () => Buffer.alloc(0), 400, /empty/],
    ['an archive of nothing', () => tarOf({}), 422, /empty/],
    ['only litter', () => tarOf({ '.git/HEAD': 'x' }), 422, /empty/],
    ['text', async () => Buffer.from('# Not an archive'), 422, /not a tar, tar.gz or zip/],
    ['bzip2', async () => Buffer.from('BZh91AY&SY'), 422, /it is bzip2/],
    ['gzipped text', async () => gzipSync('hello'.repeat(500)), 422, /corrupt/],
    ['a tar cut in a file', async () => (await tarOf(noise)).subarray(0, 3000), 422, /cut short/],
    ['a tar cut between files', async () => (await tarOf(noise)).subarray(0, 5632), 422, /end-of-archive/],
    ['a tar with a bad header', async () => flipped(await tarOf(noise), 5640), 422, /corrupt/],
    ['a cut tar.gz', async () => gzipSync(await tarOf(noise)).subarray(0, -4), 422, /cut short/],
    ['a changed tar.gz', async () => flipped(gzipSync(await tarOf(noise)), 2000), 422, /corrupt/],
    ['a cut zip', async () => (await zipOf(noise)).subarray(0, 6000), 422, /cut short/],
    [
      'a changed zip',
      async () => flipped(await zipOf(noise, { compress: false }), 2000),
      422,
      /a\.bin: .*checksum/,
    ],
    ['a .. entry', () => tarOf({ 'a/../../x': '' }), 422, /^a\/\.\.\/\.\.\/x: .*"\.\."/],
    ['an absolute entry', () => tarOf({ '/etc/x': '' }), 422, /^\/etc\/x: .*absolute/],
    ['a file under a file', () => tarOf({ a: '', 'a/b': '' }), 422, /a file and for a folder/],
    ['broken settings', () => tarOf({ 'lazypress.yaml': 'a: 1\nb: [' }), 422, /^lazypress\.yaml:2: /],
    [
      'an unknown dialect',
      () => tarOf({ 'lazypress.yaml': 'dialect: pelican' }),
      422,
      /no dialect called "pelican"/,
    ],
  ])('%s', async (_, archive, status, cause) => {
    const site = await client.publish({ 'live.txt': 'live' });
    const response = await client.upload(`/sites/${site.name}/revisions`, await archive());
    expect([response.status, response.type]).toEqual([status, 'application/problem+json']);
    expect(response.body.detail).toMatch(cause);
    expect(await site.text('/live.txt')).toBe('live');
  });

  it.each([
    ['no file', '--x\r\nContent-Disposition: form-data; name="a"\r\n\r\nb\r\n--x--\r\n', /no file field/],
    ['no end', '--x\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\nabc', /cut short/],
  ])('a form with %s', async (_, body, cause) => {
    const form = client.api('POST', '/sites/bad-form/revisions').type('multipart/form-data; boundary=x');
    expect((await form.send(body).expect(400)).body.detail).toMatch(cause);
    await client.api('GET', '/sites/bad-form').expect(404);
  });
});
