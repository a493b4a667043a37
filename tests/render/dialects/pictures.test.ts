import sharp from 'sharp';
import { expect, it } from 'vitest';
import { systemUntar } from '../../support/archives.js';
import { select } from '../../support/pages.js';
import { blank } from '../../support/pictures.js';
import { useService } from '../../support/service.js';

const client = useService({ LAZYPRESS_MAX_IMAGE_PIXELS: '5000000' });
const wide = await blank(2000, 1000).jpeg().toBuffer();
const copiesOf = ({ srcset = '' }, page = '/') =>
  srcset
    .split(', ')
    .filter(Boolean)
    .map((each) => new URL(each.split(' ')[0], `http://a${page}`).pathname);
const imagesAt = async (site, path) => select(await site.text(path), 'img');
const warningsOf = async (site) =>
  (await site.api('GET', '/check')).body.diagnostics.map(({ path, message }) => `${path}: ${message}`);

it.each([
  ['plain', { 'a.md': '![](p.jpg)', 'p.jpg': wide }, '/a/'],
  ['mkdocs', { 'mkdocs.yml': 'site_name: S', 'docs/a.md': '![](p.jpg)', 'docs/p.jpg': wide }, '/a/'],
  [
    'mdbook',
    { 'book.toml': '', 'src/SUMMARY.md': '- [A](a.md)', 'src/a.md': '![](p.jpg)', 'src/p.jpg': wide },
    '/a.html',
  ],
  ['obsidian', { '.obsidian/app.json': '{}', 'a.md': '![[é p.jpg]]', 'files/é p.jpg': wide }, '/a/'],
  [
    'hugo',
    { 'hugo.toml': '', 'content/b/index.md': '---\nslug: a\n---\n![](p.jpg)', 'content/b/p.jpg': wide },
    '/a/',
  ],
  [
    'literate',
    { 'lazypress.yaml': 'dialect: literate', 'a.js': '// ![](p.jpg)\na();', 'p.jpg': wide },
    '/a.js.html',
  ],
])(
  'a picture in a %s page has its size, and copies that are served and exported',
  async (_dialect, files, path) => {
    const site = await client.publish(files);
    let image;
    expect(await client.runsOf('pictures/resize', async () => ([image] = await imagesAt(site, path)))).toBe(
      0,
    );
    expect(image).toMatchObject({ width: '2000', height: '1000' });
    const exported = systemUntar((await site.api('GET', '/archive?format=tar')).body);
    const widths = [];
    for (const copy of copiesOf(image, path)) {
      const { body } = await site
        .get(copy)
        .expect('Content-Type', 'image/webp')
        .expect('Cache-Control', /immutable/);
      expect(exported[decodeURIComponent(copy.slice(1))]).toEqual(body);
      widths.push((await sharp(body).metadata()).width);
    }
    expect(widths).toEqual([480, 960, 1440]);
    expect((await site.get(new URL(image.src, `http://a${path}`).pathname)).body).toEqual(wide);
  },
);

it('a copy is upright, in sRGB, and has no metadata', async () => {
  const original = await blank(900, 600, '#00c000')
    .withIccProfile('p3')
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1' } })
    .jpeg()
    .toBuffer();
  const site = await client.publish({ 'index.md': '![](p.JPG)', 'p.JPG': original });
  const [image] = await imagesAt(site, '/');
  expect(image).toMatchObject({
    width: '600',
    height: '900',
    srcset: expect.stringMatching(/ 480w, \S+ 600w$/),
  });
  const copy = sharp((await site.get(copiesOf(image)[0])).body);
  const { width, height, exif, icc } = await copy.metadata();
  expect([width, height, exif, icc]).toEqual([480, 720, undefined, undefined]);
  const [red, green] = await copy.raw().toBuffer();
  expect([red < 16, Math.abs(green - 0xc0) < 6]).toEqual([true, true]);
});

it("loads lazily below the first, keeps the author's choices, and passes SVG and animations through", async () => {
  const frames = await Promise.all(['#000', '#fff'].map((colour) => blank(600, 60, colour).png().toBuffer()));
  const site = await client.publish({
    'index.md':
      '![](p.jpg) <img src="p.jpg" width="200"/> <img src=p.jpg srcset="p.jpg 2x" loading=eager> ![](moving.webp) ![](s.svg) ![](https://example.org/p.jpg)',
    'p.jpg': wide,
    'moving.webp': await sharp(frames, { join: { animated: true } })
      .webp()
      .toBuffer(),
    's.svg': '<svg/>',
  });
  const images = await imagesAt(site, '/');
  expect(images.map((image) => [image.loading, image.height, copiesOf(image).length])).toEqual([
    [undefined, '1000', 3],
    ['lazy', '100', 3],
    ['eager', '1000', 1],
    ['lazy', '60', 0],
    [undefined, undefined, 0],
    [undefined, undefined, 0],
  ]);
});

it('a damaged or huge picture keeps its original, and warns', async () => {
  const cut = wide.subarray(0, wide.length / 2);
  const site = await client.publish({
    'index.md': '![](no.png) ![](huge.png) ![](cut.jpg)',
    'no.png': 'not a picture',
    'huge.png': await blank(3000, 2000).png().toBuffer(),
    'cut.jpg': cut,
  });
  const [none, huge, half] = await imagesAt(site, '/');
  expect([none.srcset, huge.srcset]).toEqual([undefined, undefined]);
  expect((await site.get(copiesOf(half)[0]).expect(200)).body).toEqual(cut);
  expect(await warningsOf(site)).toEqual([
    expect.stringMatching(/^cut.jpg: the picture is damaged/),
    expect.stringMatching(/^huge.png: .*LAZYPRESS_MAX_IMAGE_PIXELS/),
    expect.stringMatching(/^no.png: the picture is damaged/),
  ]);
});

it('has no copy at a made-up address, of a hidden picture, or with images off', async () => {
  const site = await client.publish({ 'index.md': '![](p.jpg)', 'p.jpg': wide });
  const [copy] = copiesOf((await imagesAt(site, '/'))[0]);
  const runs = await client.runsOf('pictures/resize', async () => {
    for (const path of [
      copy.replace('480w', '481w'),
      copy.replace('480w', '0480w'),
      copy.replace(/\w{12}\.webp/, '000000000000.webp'),
    ])
      await site.get(path).expect(404);
  });
  expect(runs).toBe(0);
  await site.write('_redirects', '/p.jpg /404 404!');
  await site.get(copy).expect(404);
  await site.remove('_redirects');
  await site.write('lazypress.yaml', 'images: false');
  await site.get(copy).expect(404);
  expect((await imagesAt(site, '/'))[0]).toEqual({ src: 'p.jpg', alt: '', text: '' });
});

it.each(['png', 'webp', 'jpeg'])('a %s that its EXIF data turns has its upright size', async (format) => {
  const picture = await blank(40, 20).withMetadata({ orientation: 6 }).toFormat(format).toBuffer();
  const site = await client.publish({ 'index.md': `![](p.${format})`, [`p.${format}`]: picture });
  expect(select(await site.text('/'), 'img')).toMatchObject([{ width: '20', height: '40' }]);
});
