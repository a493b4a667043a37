/** Against the tools whose sites it takes. */

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Finder } from '../../render/generators/search/browser/finder.js';
import { SEARCH_FOLDER } from '../../render/generators/search/format.js';
import { asMarkdown, type Corpus, generatedCorpus } from '../content.js';
import { medians, repeated, run, timed } from '../measure.js';
import { buildWith, PEERS, verifyFolder, writePeerSite } from '../peers.js';
import { photograph } from '../photograph.js';
import { figure, longer, type Row, sooner } from '../report.js';
import { type Bench, edit, exportTimes, firstReads, makeSubject, readPage } from '../scenarios.js';
import { BIN, Service, verifyExport } from '../service.js';
import { SITES, type SiteKind, writeFolder } from '../sites.js';

const SMALL_SITE = 32;

export async function commandLine({ work, corpus, rounds }: Bench): Promise<Row[]> {
  const small = { ...corpus, count: Math.min(SMALL_SITE, corpus.count) };
  async function buildTwice(each: Corpus): Promise<Record<'first' | 'second', number>> {
    const folder = writeFolder(work, SITES.plain, each);
    const env = { PATH: process.env.PATH, XDG_CACHE_HOME: mkdtempSync(join(work, 'cache-')) };
    const build = (): Promise<number> =>
      timed(() => run(process.execPath, [BIN, 'build', '--quiet'], { cwd: folder, env }));
    const times = { first: await build(), second: await build() };
    verifyFolder(join(folder, 'out'), each.count);
    rmSync(folder, { recursive: true });
    return times;
  }
  const peerFolder = writePeerSite(work, small);
  const few = medians(
    await repeated(rounds, async () => ({
      ...(await buildTwice(small)),
      hugo: await buildWith('Hugo', peerFolder, small.count),
    })),
  );
  const all = medians(await repeated(rounds, () => buildTwice(corpus)));
  return [
    longer(`\`lazypress build\` of ${small.count} posts, against Hugo`, few.first, few.hugo),
    sooner('A second build of those with nothing changed, against the first', few.second, few.first),
    sooner('The same, for all the pages', all.second, all.first),
  ];
}

/** Jekyll and MkDocs take long, so each builds once. */
export async function otherGenerators({ work, corpus, peers }: Bench): Promise<Row[]> {
  const plain = await exportTimes(await makeSubject(work, SITES.plain, corpus));
  const rows = [
    sooner(
      "Upload to whole tar, against Eleventy's build",
      plain.whole,
      await buildWith('Eleventy', writePeerSite(work, corpus), corpus.count),
    ),
  ];
  if (peers.Jekyll) {
    const subject = await makeSubject(work, await jekyllSite(), corpus);
    const { firstPage, edit } = await firstReads(subject);
    const { whole } = await exportTimes(subject);
    const jekyll = await buildWith('Jekyll', writeFolder(work, subject.kind, corpus), corpus.count);
    rows.push(
      sooner("A Jekyll site's first page, against Jekyll's build", firstPage, jekyll),
      sooner('Its whole tar', whole, jekyll),
      sooner('An edit to it', edit, jekyll),
    );
  }
  const mkdocs = await exportTimes(await makeSubject(work, MKDOCS, corpus));
  return [
    ...rows,
    sooner(
      "An MkDocs site's whole tar, against MkDocs with Material; both index it for search",
      mkdocs.whole,
      await buildWith('MkDocs', writeFolder(work, MKDOCS, corpus), corpus.count),
    ),
  ];
}

const MKDOCS: SiteKind = {
  ...SITES.plain,
  files: {
    'mkdocs.yml':
      'site_name: Bench\ntheme: material\nmarkdown_extensions: [pymdownx.highlight, pymdownx.superfences]',
    'docs/index.md': '# Home',
  },
  source: (page) => [`docs/posts/${page.slug}.md`, asMarkdown(page)],
};

/** Its layouts are those of the installed minima. */
async function jekyllSite(): Promise<SiteKind> {
  const { stdout: gem } = await run('ruby', [
    '-e',
    'print Gem::Specification.find_by_name("minima").gem_dir',
  ]);
  const names = readdirSync(gem, { recursive: true, encoding: 'utf8' }).filter(
    (name) => /^(_|assets)/.test(name) && statSync(join(gem, name)).isFile(),
  );
  const config =
    'title: Bench\npermalink: /posts/:title/\nplugins: [jekyll-feed, jekyll-seo-tag]\ndefaults: [{scope: {type: posts}, values: {layout: post}}]';
  return {
    ...SITES.plain,
    files: {
      ...Object.fromEntries(names.map((name) => [name, readFileSync(join(gem, name))])),
      '_config.yml': config,
      'index.md': '---\nlayout: home\n---\n',
    },
    source: (page) => [
      `_posts/${page.day}-${page.slug}.md`,
      asMarkdown({ ...page, body: page.body.replace(/\{(?=[{%])/g, '{ ') }),
    ],
  };
}

export async function search({ work, corpus }: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const each of [corpus, generatedCorpus(10_000)]) {
    const subject = await makeSubject(work, { ...SITES.plain, files: {} }, each);
    await Service.use(work, async (service) => {
      let bytes = 0;
      const load = async (name: string): Promise<unknown> => {
        const text = await service.read('big', `/${SEARCH_FOLDER}${name}`, '');
        bytes += Buffer.byteLength(text);
        return JSON.parse(text);
      };
      const query = async (): Promise<void> => {
        const finder = new Finder(load);
        const ids = await finder.find(each.page(0).title.split(' ').slice(0, 3).join(' '));
        if (ids.length === 0) throw new Error('the search found nothing');
        await Promise.all(ids.slice(0, 6).map((id) => finder.page(id)));
      };
      await service.upload('big', subject.archive);
      const first = await timed(query);
      rows.push([
        `${figure(each.count)} pages: what a first query of three words downloads, uncompressed`,
        `${figure(bytes / 1000)} KB`,
        '',
      ]);
      await edit(service, subject, 1);
      rows.push(sooner('The first search after an edit, against the first ever', await timed(query), first));
    });
  }
  return rows;
}

const PHOTOGRAPHS = 200;

/** Each page has one photograph of 3 megapixels. Hugo makes the same widths, in the same format. */
export async function pictures({ work }: Bench): Promise<Row[]> {
  const generated = generatedCorpus(PHOTOGRAPHS);
  const corpus = {
    ...generated,
    page: (index: number) => ({
      ...generated.page(index),
      body: `![](/${index}.jpg)\n\n${generated.page(index).body}`,
    }),
  };
  const original = await photograph(2000, 1500);
  // Bytes after a JPEG's end make it another file, and the same picture.
  const inFolder = (folder: string): SiteKind['files'] =>
    Object.fromEntries(
      Array.from({ length: PHOTOGRAPHS }, (_, index) => [
        `${folder}${index}.jpg`,
        Buffer.concat([original, Buffer.from(String(index))]),
      ]),
    );
  const subject = await makeSubject(
    work,
    { ...SITES.plain, files: { ...SITES.plain.files, ...inFolder('') } },
    corpus,
  );
  const [first, whole] = await Service.use(work, async (service) => {
    const started = performance.now();
    await service.upload('big', subject.archive);
    const [copy] = /_lazypress\/pictures\/\S+(?= 960w)/.exec(await readPage(service, subject, 0)) ?? [];
    await service.read('big', `/${copy}`, 'WEBP');
    const shown = performance.now();
    const file = await service.export('big');
    const times = [shown - started, performance.now() - started] as const;
    if (
      (await verifyExport(file, PHOTOGRAPHS)).filter((name) => name.endsWith('.webp')).length !==
      PHOTOGRAPHS * 3
    )
      throw new Error('the export lacks pictures');
    return times;
  });
  const folder = writePeerSite(work, corpus, inFolder('assets/'));
  cpSync(join(PEERS, 'hugo-pictures.html'), join(folder, 'layouts/_default/_markup/render-image.html'));
  const hugo = await buildWith('Hugo', folder, PHOTOGRAPHS);
  if (
    hugo &&
    readdirSync(join(folder, 'public')).filter((name) => name.endsWith('.webp')).length !== PHOTOGRAPHS * 3
  )
    throw new Error('Hugo left pictures out');
  return [
    sooner("Upload to first page with its picture, against Hugo's build", first, hugo),
    sooner('Upload to whole tar', whole, hugo),
  ];
}
