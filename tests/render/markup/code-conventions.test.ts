import { expect, it } from 'vitest';
import { sectionsOf } from '../../support/literate.js';
import { textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const MARKERS = {
  sh: '#',
  rb: '#',
  pl: '#',
  py: '#',
  yaml: '#',
  r: '#',
  coffee: '#',
  ps1: '#',
  lua: '--',
  sql: '--',
  hs: '--',
  el: ';;',
};

it.each([
  ['sh', "printf $'it\\'s'"],
  ['sh', 'echo it\\\'s "$(echo "a\'b")" ${#x} ${x#\'}'],
  ['sh', "echo it's"],
  ['sh', 'echo $((1<<2)) "a\n# no\n"'],
  ['scss', 'a { b: url(http://example.org/*.png) }'],
  ['js', "a = /[/*'`]/.test(b) / 2;"],
  ['js', 'a = `${b ? `/*` : "`"}`;'],
  ['jsx', "a = <p>it's</p>;"],
  ['ts', 'a = "/*"; b = \'open;'],
  ['c', "#error don't\nchar a = '\"';"],
  ['c', '/* never closed'],
  ['cpp', 'auto a = R"x(")/*\n// no\n)x"; int b = 1\'000;'],
  ['cs', 'var a = @"c:\\"; var b = @"""\n// no\n";'],
  ['rs', "fn a<'x>(b: &'x str) -> char { '\"' } /* a /* b */ \" */"],
  ['go', 'a := `\\`'],
  ['swift', 'let a = #"\\"#'],
  ['py', 'a = "open'],
  ['py', 'a = \'"""\''],
  ['rb', "a = %w[it's\n# no\n] + [?', $', /'/]"],
  ['rb', 'a = "#{b["\'"]}"'],
  ['pl', "s/'/\"/g; $a = q{it's {x}}; $#b;"],
  ['php', "<?php ?>\n<p>it's</p>\n<?php"],
  ['yaml', 'a: it\'s\nb: 5" disk'],
  ['yaml', 'run: |\n  make\n\n  # a string\n  make test'],
  ['yaml', 'steps:\n  - run: >-  # folded\n\n      # a string\n    name: x'],
  ['r', 'a <- "open'],
  ['coffee', "a = /'/"],
  ['ps1', '$a = "c:\\"\n$b = @"\n# no\n"@'],
  ['lua', 'a = [==[\n-- no ]]\n]==]'],
  ['sql', "select 'c:\\', 'it''s';"],
  ['hs', "{-# LANGUAGE X #-}\nf' = '\"'"],
  ['el', '(list ?\\" \'a)'],
])('in .%s, a comment after %j is prose', async (extension, code) => {
  const last = `b = "x" + 'y'`;
  const html = await client.fragment(
    `a.${extension}`,
    `${code}\n\n${MARKERS[extension] ?? '//'} Prose\n${last}\n`,
  );
  expect(sectionsOf(html)).toEqual([
    ['', code],
    ['Prose', last],
  ]);
});

it("CoffeeScript's #### is a heading, whatever follows", async () => {
  const html = await client.fragment('a.coffee', '#### Heading\n\n# Doc\nf = 1\n###\nBlock\n###\ng = 2');
  expect([textsOf(html, 'h3'), sectionsOf(html)]).toEqual([
    ['Heading'],
    [
      ['Heading', ''],
      ['Doc', 'f = 1'],
      ['Block', 'g = 2'],
    ],
  ]);
});

it.each(['r', 'awk', 'sh', 'py', 'rb', 'yaml'])(
  '## opens a remark in .%s, and "# # " a heading',
  async (extension) => {
    const html = await client.fragment(`a.${extension}`, '# # Head\n## a remark\nx');
    expect([textsOf(html, 'h1'), textsOf(html, 'p')]).toEqual([['Head'], ['a remark']]);
  },
);

it.each([
  ['py', 'def f():\n    """Doubles.\n\n    >>> twice(4)\n    8\n    """', '>>> twice(4)\n8'],
  ['py', '"""Doubles.\n\nExample:\n    >>> twice(4)\n    8\n"""', '>>> twice(4)\n8'],
  ['py', '"""Like so::\n\n  a * b * c\n"""', 'a * b * c'],
  ['go', '// Like so:\n//\tif a {\n//\t\tb()\n//\t}\nx', 'if a {\n\tb()\n}'],
  ['rb', '# Like so:\n#\n#   a * b * c\nx', 'a * b * c'],
  ['java', '/**\n * Like so:\n * <pre>{@code\n * List<T> a;\n * }</pre>\n */\nx', 'List<T> a;'],
  ['java', '/**\n * <pre>\n * a &lt; b\n * </pre>\n */\nx', 'a < b'],
  ['cs', '/// <example>\n/// <code>\n/// a * b * c\n/// </code>\n/// </example>\nx', 'a * b * c'],
  ['c', '/**\n * @code\n * a * b * c\n * @endcode\n */\nx', 'a * b * c'],
  ['scala', '/** Like so:\n * {{{\n * a * b * c\n * }}}\n */\nx', 'a * b * c'],
  ['hs', '-- | Like so:\n--\n-- > a * b * c\nx', 'a * b * c'],
  ['ex', '# iex> twice(4)\n# 8\nx', 'iex> twice(4)\n8'],
  ['pl', '=head1 SYNOPSIS\n\n a * b * c\n\n=cut\nx', 'a * b * c'],
])('an example in .%s is code: %j', async (extension, text, example) => {
  const html = await client.fragment(`a.${extension}`, text);
  expect([textsOf(html, 'pre', 'docs'), textsOf(html, 'blockquote')]).toEqual([[`${example}\n`], []]);
});

it('indentation in a list is no example', async () => {
  expect(
    textsOf(await client.fragment('a.js', '// List:\n//\n//   - a\n//\n//     more\nx'), 'pre', 'docs'),
  ).toEqual([]);
});

it("C#'s XML documentation is prose with a list of parameters", async () => {
  const html = await client.fragment(
    'a.cs',
    '/// <summary>\n/// Adds to <see cref="T:Sum"/> a List<T>.\n/// </summary>\n/// <param name="a">First</param>\n/// <param name="b">Not <c>null</c></param>\n/// <returns>The sum</returns>\nint F();',
  );
  expect([textsOf(html, 'p'), textsOf(html, 'li')]).toEqual([
    ['Adds to Sum a List<T>.', 'Parameters', 'Returns The sum'],
    ['a First', 'b Not null'],
  ]);
});
