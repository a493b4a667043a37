/** Every parser of our own, with the pieces that its inputs are made of. */
import { readConfig } from '#lazypress/cli/config';
import { cutForSummary } from '#lazypress/render/dialects/classic/kagami/opening';
import { expandSection, findFragments, groupFragments } from '#lazypress/render/markup/code/docket';
import { classify } from '#lazypress/render/markup/code/lines';
import { splitSections } from '#lazypress/render/markup/code/sections';
import { convertLht } from '#lazypress/render/markup/lht/convert';
import { convertPhtml } from '#lazypress/render/markup/phtml/convert';
import { splitMetadata } from '#lazypress/render/markup/phtml/metadata';
import { subtext } from '#lazypress/render/markup/subtext/markup';
import { parse } from '#lazypress/render/markup/subtext/parse';
import { expandForms } from '#lazypress/render/sandbox/scheme/scheme';
import { splitExpansions } from '#lazypress/render/sandbox/shell/expansions';
import { RedirectTable } from '#lazypress/render/site/redirect-table';
import { parseRedirect } from '#lazypress/render/site/redirects-file';
import { parseDate } from '#lazypress/render/text/data/dates';
import { splitFrontMatter } from '#lazypress/render/text/data/front-matter';
import { parseLocalLink } from '#lazypress/render/text/urls';
import { normalizePath } from '#lazypress/storage/tree/paths';

const { limits } = readConfig({});
const source = (text) => ({ path: 'a', text, line: 1 });
const piecesOf = (list) => [...list.split(' '), ' ', '\n', '\n\n', 'a', 'é'];
const SHELL = '$ $$ $$( $( ${ ( ) { } " \' ` \\ # << <<E E case esac ;';

export const PARSERS = {
  dates: [piecesOf('2020 1 31 - / . : T Z + @ jan pm , ago'), (text) => parseDate(text, 'UTC')],
  'front matter': [piecesOf('--- +++ : = [ ] " -'), (text) => splitFrontMatter('a', text)],
  summaries: [piecesOf('<!-- --> < > ( ) [ ] ]: # ```'), cutForSummary],
  'here-documents': [piecesOf(SHELL), (text) => splitExpansions(source(text), 'shell')],
  phtml: [
    piecesOf(`${SHELL} < > & <!-- --> k:`),
    (text) => convertPhtml(source(splitMetadata(text).rest), { entities: true, expands: true }),
  ],
  LHT: [piecesOf('* _ ** ` < > <pre </pre> <a <!-- --> &'), convertLht],
  subtext: [
    piecesOf('. .. .b ..b .h1 # << E $$( $$(b ) \\'),
    (text) => [
      subtext.title(source(text)),
      parse(text.split('\n').map((each, line) => ({ text: each, location: { path: 'a', line } }))),
    ],
  ],
  schmaltz: [
    piecesOf('# #, #@ ( ) " \' ; | 1 , #\\'),
    (text) =>
      expandForms(
        { path: 'a', text, upTo: text.length, prelude: 'p', files: { p: null } },
        { limits, isOverdue: () => false },
      ),
  ],
  docket: [
    piecesOf('~ ~a~ ~x.out~ [ ] verbatim: !'),
    (text) => {
      const lines = text
        .split('\n')
        .map((typed) => ({ typed, prose: typed.startsWith('!') ? undefined : typed }));
      return expandSection(
        'x.out',
        groupFragments(findFragments('a', lines, ['~', '~'])),
        ['~', '~'],
        limits,
      );
    },
  ],
  comments: [
    piecesOf('# #\' """ def : @ @param { --- ``` << <<E E * > \t'),
    (text) => {
      // Long lines are the highlighter's trouble, and files that have them are left out.
      const lines = text.replace(/.{80}/g, '$&\n');
      return [{ language: 'python' }, { language: 'bash' }, { language: 'r', literate: 'indented' }].map(
        (kind) => splitSections(classify(lines, kind), ['roxygen', 'xml-docs', 'javadoc']),
      );
    },
  ],
  _redirects: [
    piecesOf('/ /a * :a :splat 301 ! # ? % http://a'),
    (text) => [parseRedirect(text), new RedirectTable([parseRedirect('/:a/* /:splat/:a')]).match(text)],
  ],
  paths: [
    piecesOf('/ . .. \\ % %2e # ? c: \0'),
    (text) => [parseLocalLink('a/b', text), normalizePath(text, limits)],
  ],
};
