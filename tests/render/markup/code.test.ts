import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { getLanguage, listLanguages } from '#lazypress/render/markup/code/languages';
import { sectionsOf } from '../../support/literate.js';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const split = async (name, text) => sectionsOf(await client.fragment(name, text));

it('every language of the table has its comments read', async () => {
  const MARKERS = ['//', '#', '--', ';;', '%', '!', "'", '"', 'rem'];
  const samples = listLanguages()
    .filter((name) => name !== 'vue')
    .flatMap((name) => {
      const { line, blocks } = getLanguage(name);
      const marked = line ? [`${MARKERS.find((marker) => line.test(marker))} Prose here`] : [];
      return [...marked, ...blocks.map(([open, close]) => `${open}\nProse here\n${close}`)].map(
        (comment, i) => [`${name}/${i}`, `${comment}\nx\n`],
      );
    });
  const rules = listLanguages()
    .map((name) => `    ${name}/: ${name}`)
    .join('\n');
  const site = await client.publish({
    ...Object.fromEntries(samples),
    'lazypress.yaml': `dialect: literate\nliterate:\n  language:\n${rules}`,
  });
  const outputs = await site.export();
  const misread = samples.filter(([path]) => String(sectionsOf(outputs[`${path}.html`])) !== 'Prose here,x');
  expect(misread).toEqual([]);
  expect(listLanguages().length).toBeGreaterThanOrEqual(60);
});

it.each([
  [
    'a.js',
    '#!/bin/node\n// One\na(); // stays\n\n// Two\n\tb();\n',
    [
      ['One', 'a(); // stays'],
      ['Two', '  b();'],
    ],
  ],
  [
    'a.js',
    '/**\n * One\n * more\n */\na();\n/* not alone */ b();',
    [['One more', 'a();\n/* not alone */ b();']],
  ],
  ['script', '#!/usr/bin/env ruby\n=begin\nOne\n=end\na', [['One', 'a']]],
  [
    'a.vue',
    '<script>\n// One\na\n</script>',
    [
      ['', '<script>'],
      ['One', 'a\n</script>'],
    ],
  ],
  ['Makefile', '# One\na:', [['One', 'a:']]],
  [
    'A.PY',
    '"""Module."""\nx = 1\n@d\ndef f(a,\n      b):\n    """One.\n\n    Two."""\n    return 1',
    [
      ['Module.', 'x = 1'],
      ['One. Two.', '@d\ndef f(a,\n      b):\n    return 1'],
    ],
  ],
  [
    'a.litcoffee',
    'One\n    still one\n\n    a = 1\n\n    # code\nTwo',
    [
      ['One still one', 'a = 1\n\n# code'],
      ['Two', ''],
    ],
  ],
  ['a.py.md', '# One\n    a = 1', [['One', 'a = 1']]],
  [
    'a.lhs',
    'Head\n----\nOne\n\n> a = 1\n>\n> b = 2\n\n\\begin{code}\nc = 3\n\\end{code}',
    [
      ['Head', ''],
      ['One', 'a = 1\n\nb = 2'],
      ['', 'c = 3'],
    ],
  ],
  [
    'a.js',
    '// List<T> <script>x</script> & [a](javascript:x)\na',
    [['List<T> <script>x</script> & [a](javascript:x)', 'a']],
  ],
  [
    'a.js',
    '// ```\n// open\na\n// Two\nb',
    [
      ['open', 'a'],
      ['Two', 'b'],
    ],
  ],
])('%s: %j', async (name, text, sections) => expect(await split(name, text)).toEqual(sections));

describe('these stay code', () => {
  it.each([
    ['a.coffee', 'a = """\n#{x}\n# no\n"""'],
    ['a.js', 'a = `\n// no\n${\n// no\nb}\n/* no */\n`;\nc = css`\n/* no */\n`;'],
    ['a.sh', "cat <<'E'\n# it's no\nE\ncat <<-F\n\t# no\n\tF".replaceAll('\t', '')],
    ['a.pl', 'print <<"E";\n# no\nE'],
    ['a.rb', 'a = <<~E\n  # no\nE'],
    ['a.php', '<?php\n$a = <<<E\n// no\nE;'],
    ['a.py', 'a = """\n# no\n"""\nif a:\n    """no"""\nb = (\n    """no"""\n)'],
    ['a.go', 'a := `\n// no\n`'],
    ['a.rs', '#![allow(x)]\nlet a = r#"\n// no\n"#;'],
    ['a.yaml', 'a: |\n  # no\n  b'],
    [
      'a.js',
      '// eslint-disable-next-line x\n/* global a, b */\n// @ts-ignore\n// prettier-ignore\n/// <reference path="x" />',
    ],
    ['a.py', '# -*- coding: utf-8 -*-\n# pylint: disable=x\n# noqa'],
    ['a.go', '//go:build x\n//nolint:all'],
    ['a.c', 'a();\n/* never\n// closed\nb();'],
    ['a.py', '"""never\n# closed\nb()'],
  ])('%s: %j', async (name, text) => expect(await split(name, text)).toEqual([['', text]]));
});

it('highlighting holds across a section border', async () => {
  const html = await client.fragment('a.css', 'a {\n/* One */\ncolor: red;\n}');
  expect(html).toMatch(/One.*<span class="hljs-attribute">color/s);
});

it('a reference or a footnote defined in one section works in all', async () => {
  const html = await client.fragment('a.js', '// [x][r][^n]\na\n// [r]: https://r.example\n// [^n]: Note\nb');
  expect(hrefsOf(html)).toEqual(expect.arrayContaining(['https://r.example', '#fn1', '#section-2']));
  expect(sectionsOf(html).at(-1)[0]).toContain('Note');
});

it('Roxygen has a title, parameters, a result, things to do, and math', async () => {
  const html = await client.fragment(
    'a.R',
    "#' Multiply\n#'\n#' Mail a@@b: \\(x_1^2\\) \\[\\frac{a}{b}\\]\n#' @param x one\n#'   factor\n#' @param y another\n#' @return the product\n#' @TODO more\nf <- 1",
  );
  expect(textsOf(html, 'h3')).toEqual(['Multiply']);
  expect(textsOf(html, 'li')).toEqual(['x one\nfactor', 'y another', 'more']);
  expect(sectionsOf(html)[0][0]).toMatch(/Mail a@b.*Returns the product/);
  expect(select(html, 'math').map(({ display }) => display)).toEqual([undefined, 'block']);
  expect(html).not.toContain('<script');
});

it.each([
  ['js', '//', ['/*', '*/', '`']],
  ['c', '//', ['/*', '*/']],
  ['rs', '//', ['/*', '*/', 'r#"', '"#']],
  ['go', '//', ['/*', '*/', '`']],
  ['py', '#', ['"""']],
  ['rb', '#', ['=begin', '=end', 'a = <<E', 'E']],
  ['sh', '#', ["cat <<'E'", 'E']],
  ['coffee', '#', ['###', '"""']],
  ['hs', '--', ['{-', '-}']],
  ['lua', '--', ['--[[', ']]']],
  ['sql', '--', ['/*', '*/']],
  ['scm', ';;', ['#|', '|#']],
])('no line of a .%s file is lost or reordered', async (extension, marker, delimiters) => {
  const kinds = fc.constantFrom('code', 'code', 'code', 'trailing', 'comment', '', '"', "'", ...delimiters);
  const property = fc.asyncProperty(fc.array(kinds, { minLength: 5, maxLength: 40 }), async (chosen) => {
    const made = (kind, n) =>
      ({ code: `v${n}v < 1 & 2`, trailing: `v${n}v ${marker} x`, comment: `${marker} v${n}v` })[kind] ?? kind;
    const lines = chosen.map(made);
    const sections = await split(`a.${extension}`, lines.join('\n'));
    const names = (text) => text.match(/v\d+v/g) ?? [];
    expect(names(sections.flat().join('\n'))).toEqual(names(lines.join('\n')));

    // Whatever comes before the first delimiter is surely code, and is shown exactly.
    const end = chosen.findIndex((kind) => !/^(code|trailing|comment|)$/.test(kind));
    const sure = lines.slice(0, end === -1 ? undefined : end).filter((line) => line.startsWith('v'));
    expect(
      sections
        .flatMap(([, code]) => code.split('\n'))
        .filter(Boolean)
        .slice(0, sure.length),
    ).toEqual(sure);
  });
  await fc.assert(property, { seed: 6, numRuns: 30 });
});

it('a file of 20,000 lines renders within the default limits', async () => {
  const text = Array.from(
    { length: 5000 },
    (_, i) => `// Step *${i}*\nfunction f${i}(a) {\n  return a + "${i}";\n}\n`,
  ).join('');
  expect(await split('a.js', text)).toHaveLength(5000);
});

it('every hash opens a comment in awk, as in DOC AWK', async () => {
  const html = await client.fragment('a.awk', '### three\nBEGIN {}');
  expect([textsOf(html, 'p'), textsOf(html, 'h2')]).toEqual([['three'], []]);
});

it("a rule in a comment starts a section, as Hyakko's does", async () => {
  expect(await split('a.hs', '-- One\n--\n-- ---\n-- Two\nx = 1')).toEqual([
    ['One', ''],
    ['Two', expect.stringContaining('x = 1')],
  ]);
});
