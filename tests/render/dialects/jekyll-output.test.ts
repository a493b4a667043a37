import { readFileSync } from 'node:fs';
import { DomUtils, parseDocument } from 'htmlparser2';
import { expect, it } from 'vitest';
import { readFolder, systemTar } from '../../support/archives.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

/** What a reader and a style sheet see: elements with their ids, classes and resolved links, and the words. */
function outline(html, name) {
  const { children } = parseDocument(html);
  const elements = DomUtils.findAll((node) => node.parent?.name !== 'code', children).map(
    ({ name: tag, attribs }) => {
      const link = attribs.href ?? attribs.src;
      return [tag, attribs.id, attribs.class, link && new URL(link, `https://pond.example/life/${name}`).href]
        .filter(Boolean)
        .join(' ');
    },
  );
  return { elements, words: DomUtils.textContent(children).split(/\s+/).filter(Boolean) };
}

it("the fixture site has Jekyll's own addresses, elements, links and words", async () => {
  const site = await client.publish(systemTar('tests/fixtures/jekyll/site'));
  const { 'rss.xml': feed, ...outputs } = await site.export();
  const expected = readFolder('tests/fixtures/jekyll/expected');
  expect(site.diagnostics).toMatchObject([{ path: '_posts/2999-01-01-future.md' }]);
  expect(feed).toContain('<link>https://pond.example/life/2020/03/01/first-spawn.html</link>');
  expect(Object.keys(outputs)).toEqual(Object.keys(expected));
  for (const [name, bytes] of Object.entries(expected))
    expect.soft(outline(outputs[name], name), name).toEqual(outline(String(bytes), name));
});

it('Liquid prints what Jekyll prints', async () => {
  const { variables, cases } = JSON.parse(readFileSync('tests/fixtures/liquid.json', 'utf8'));
  const assigns = Object.keys(variables)
    .map((name) => `{% assign ${name} = site.${name} %}`)
    .join('');
  const pages = cases.map(({ template }, index) => [`${index}.txt`, `---\n---\n${assigns}${template}`]);
  const outputs = await (
    await client.publish({ '_config.yml': JSON.stringify(variables), ...Object.fromEntries(pages) })
  ).export();
  expect(cases.map(({ template }, index) => ({ template, output: outputs[`${index}.txt`] }))).toEqual(cases);
});
