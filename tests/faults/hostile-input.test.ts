import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { tarOf, zipOf } from '../support/archives.js';
import { spawnService } from '../support/process.js';
import { serviceForTest, useService } from '../support/service.js';

const link = (linkname) => ({ type: 'symlink', linkname });
const levels = (count, make) => Array.from({ length: count }, (_, level) => make(level));

it('archives that multiply are refused by a service with a small heap', async () => {
  const service = await spawnService({
    NODE_OPTIONS: '--max-old-space-size=128',
    LAZYPRESS_MAX_UNPACKED_BYTES: '64MiB',
    LAZYPRESS_MAX_FILE_BYTES: '32MiB',
    LAZYPRESS_MAX_ENTRIES: '20000',
  });
  const site = await service.publish({ 'a.txt': 'live' });
  const zeros = Buffer.alloc(20_000_000);
  const endless = Array(500).fill(gzipSync(zeros));
  const doubling = levels(30, (n) => [
    [`${n}/a`, link(`../${n + 1}`)],
    [`${n}/b`, link(`../${n + 1}`)],
  ]).flat();
  for (const [archive, limit] of [
    [Buffer.concat([gzipSync(await tarOf({ a: '' })), ...endless]), 'UNPACKED_BYTES'],
    [await zipOf({ a: zeros, b: zeros, c: zeros, d: zeros }), 'UNPACKED_BYTES'],
    [await zipOf({ a: Buffer.concat([zeros, zeros]) }), 'FILE_BYTES'],
    [await tarOf([...doubling, ['30/f', '']]), 'ENTRIES'],
    [gzipSync(await tarOf(Array(20_001).fill(['same', '']))), 'ENTRIES'],
  ]) {
    expect(
      (await service.upload(`/sites/${site.name}/revisions`, archive).expect(413)).body.detail,
    ).toContain(`LAZYPRESS_MAX_${limit}`);
  }
  expect(await site.text('/a.txt')).toBe('live');
});

describe('under small caps on a render', () => {
  const CAPS = {
    LAZYPRESS_MAX_OUTPUT_BYTES: '1MiB',
    LAZYPRESS_MAX_RENDER_BYTES: '128MiB',
    LAZYPRESS_MAX_RENDER_MS: '5000',
    LAZYPRESS_MAX_JSON_BYTES: '100',
  };
  const client = useService(CAPS);
  // A render that only the clock stops takes as long as the limit, so it gets a shorter one.
  const hastyService = () => serviceForTest({ ...CAPS, LAZYPRESS_MAX_RENDER_MS: '1500' });
  const spin = (steps) => `#,(do ((n 0 (+ n 1))) ((> n ${steps}) n))`;

  it.each([
    ['OUTPUT_BYTES', (over) => ['a.txt.schmaltz', 'x'.repeat(1024 * 1024 - 20 + 21 * over)]],
    [
      'RENDER_BYTES',
      (over) => [
        'a.txt.schmaltz',
        `#,(length (map (lambda (n) (make-vector 500000 0)) (iota ${over ? 20 : 8})))`,
      ],
    ],
    ['RENDER_MS', (over) => ['a.txt.schmaltz', spin(over ? 1e12 : 100)]],
  ])('%s is met under, and named over', async (limit, document) => {
    const service = limit === 'RENDER_MS' ? await hastyService() : client;
    await service.document(...document(0)).expect(200);
    expect((await service.document(...document(1)).expect(422)).body.detail).toContain(
      `LAZYPRESS_MAX_${limit}`,
    );
  });

  it('a render is not charged for the memory that earlier ones left behind', async () => {
    const wide = `#,(length (map (lambda (n) (make-vector 500000 0)) (iota 8)))`;
    const long = '*a* [b](c) '.repeat(8000);
    for (let round = 0; round < 4; round++) {
      await client.document('a.md', long).expect(200);
      await client.document('a.txt.schmaltz', wide).expect(200);
    }
  });

  it('JSON_BYTES is met under, and named over', async () => {
    await client.api('PUT', '/sites/json').send('{}'.padEnd(100)).expect(201);
    expect((await client.api('PUT', '/sites/json').send('{}'.padEnd(101)).expect(413)).body.detail).toContain(
      'JSON_BYTES',
    );
  });

  it.each([
    ['quotations', '>'.repeat(50_000)],
    ['lists', '- '.repeat(50_000)],
    ['brackets', '['.repeat(50_000)],
    ['emphasis', '*a **b '.repeat(10_000)],
  ])('deeply nested %s lose no text', async (_, nesting) => {
    expect(await client.fragment('a.md', `${nesting}deepest`)).toContain('deepest');
  });

  it.each([
    [
      'a.md',
      `---\nl0: &l0 [x, x]\n${levels(40, (n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}]`).join('\n')}\n---`,
      /aliases|nests/,
    ],
    ['a.md', `---\na: ${'['.repeat(5000)}${']'.repeat(5000)}\n---`, /not valid YAML/],
    [
      'a.st',
      `#m0() { printf %9999s; }\n${levels(40, (n) => `#m${n + 1}() { m${n}; m${n}; }`).join('\n')}\n.m40`,
      /LAZYPRESS_MAX_/,
    ],
    ['a.phtml', '$$(x=x; while :; do x=$$x$$x; done)', /LAZYPRESS_MAX_OUTPUT_BYTES/],
    ['a.schmaltz', "#,(define-macro (m) '(list (m) (m)))#,(m)", /stack overflow|LAZYPRESS_MAX_/],
  ])('%s that multiplies itself gets a diagnostic (%#)', async (name, text, cause) => {
    const service = name === 'a.st' ? await hastyService() : client;
    expect((await service.document(name, text).expect(422)).body.detail).toMatch(cause);
  });

  it("a layout that repeats a site's macro, and includes that double, stop at a limit", async () => {
    const layout = await client.publish({
      'a.md': '',
      'lazypress.yaml': `macros: {M: ${'x'.repeat(100_000)}}`,
      '_layout.html': `{CONTENT}${'{M}'.repeat(100_000)}`,
    });
    expect((await layout.get('/a/').expect(500)).body.detail).toMatch(/LAZYPRESS_MAX_(OUTPUT|RENDER)_BYTES/);
    const includes = await client.publish({
      'a.st': '%so 0',
      30: '',
      ...levels(30, (n) => `%so ${n + 1}\n%so ${n + 1}\n% ${'x'.repeat(999)}`),
    });
    expect((await includes.get('/a/').expect(500)).body.detail).toContain('LAZYPRESS_MAX_PAGE_BYTES');
  });
});
