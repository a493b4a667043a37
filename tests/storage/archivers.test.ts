/** Archives as real tools write them. */
import { execSync } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { folderOf, zipOf } from '../support/archives.js';
import { need } from '../support/programs.js';
import { useService } from '../support/service.js';

const client = useService();
const FILES = { 'a.txt': 'A'.repeat(5000), 'd/b.txt': 'B' };

function archive(cwd, command) {
  const [program] = command.split(' ');
  need(program === 'tar' ? 'GNU tar' : program);
  return execSync(command, {
    cwd,
    env: { PATH: process.env.PATH, OUT: join(folderOf(), 'out.zip') },
    maxBuffer: 1 << 28,
    stdio: 'pipe',
  });
}

it.each([
  ['bsdtar -cf - .'],
  ['bsdtar -czf - .'],
  ['tar -S -cf - .'],
  ['tar -S --format=oldgnu -cf - .'],
  ['tar -S --format=pax -cf - .'],
  ['tar -S --format=pax --sparse-version=0.0 -cf - .'],
  ['tar -S --format=pax --sparse-version=0.1 -cf - .'],
])('a sparse file from `%s` is whole, at its own address', async (command) => {
  const folder = folderOf(FILES);
  const name = `${'long-'.repeat(25)}.bin`;
  const file = openSync(join(folder, name), 'w');
  for (let run = 1; run <= 30; run++) writeSync(file, `run ${run}`, run * 65_536);
  ftruncateSync(file, 3_000_000);
  closeSync(file);
  const site = await client.publish(archive(folder, command));
  expect((await site.get(`/${name}`).expect(200)).body.equals(readFileSync(join(folder, name)))).toBe(true);
  expect([Object.keys(await site.sources()).sort(), site.diagnostics]).toEqual([
    ['a.txt', 'd/b.txt', name],
    [],
  ]);
});

it.each([
  ['bsdtar --format zip -cf - .'],
  ['zip -qr -s 10m $OUT . && cat $OUT'],
  ['zip -qr - . | cat'],
  ['zip -qr -fz $OUT . && cat $OUT'],
  ['7z a -bso0 $OUT . && cat $OUT'],
  ['7z a -bso0 -ttar $OUT . && cat $OUT'],
])('`%s` is read', async (command) =>
  expect(await (await client.publish(archive(folderOf(FILES), command))).sources()).toEqual(FILES),
);

it.each([
  ['7z a -bso0 -mm=Deflate64 $OUT . && cat $OUT', /a\.txt.*Deflate64/],
  ['7z a -bso0 -mm=BZip2 $OUT . && cat $OUT', /a\.txt.*bzip2/],
  ['7z a -bso0 -mm=LZMA $OUT . && cat $OUT', /a\.txt.*LZMA/],
  [
    'zip -v >/dev/null && head -c 200000 /dev/urandom >r && zip -qr -s 64k $OUT . && cat ${OUT%ip}01',
    /split/,
  ],
])('`%s` is refused by its cause', async (command, cause) => {
  await client.upload('/sites/refused/revisions', archive(folderOf(FILES), command)).expect(422, cause);
});

it("a zip's names in Shift JIS are read", async () => {
  const site = await client.publish(readFileSync('tests/fixtures/shift-jis.zip'));
  for (const path of ['/地図/', '/表/']) await site.get(encodeURI(path)).expect(200);
});

it.each([
  ['gbk', ['关于我们.txt', '首页.txt']],
  ['euc-kr', ['소개합니다.txt', '안녕하세요.txt']],
  ['cp866', ['Главная.txt', 'О нас.txt']],
  ['cp437', ['Größe.txt', 'café.txt']],
])("a zip's names in %s are read", async (encoding, names) => {
  const encoded = names.map((name) => iconv.encode(name, encoding).toString('latin1'));
  const standIns = encoded.map((name, index) => 'XY'[index].repeat(name.length));
  let zip = (await zipOf(Object.fromEntries(standIns.map((name) => [name, ''])))).toString('latin1');
  for (const [index, name] of standIns.entries()) zip = zip.replaceAll(name, encoded[index]);
  expect(Object.keys(await (await client.publish(Buffer.from(zip, 'latin1'))).sources()).sort()).toEqual(
    names.toSorted(),
  );
});

it('a Git LFS pointer is left out with a warning, however it is sent', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 12345\n`;
  const files = { 'a.md': `\`\`\`\n${pointer}\`\`\``, 'p.png': pointer };
  const warning = [
    { severity: 'warning', path: 'p.png', message: expect.stringContaining('Git LFS pointer') },
  ];
  for (const upload of [files, await zipOf(files)]) {
    const site = await client.publish(upload);
    expect([site.diagnostics, (await site.write('p.png', pointer)).body.diagnostics]).toEqual([
      warning,
      warning,
    ]);
    await site.get('/p.png').expect(404);
    await site.get('/a/').expect(200);
  }
});
