/** Every parser of our own, with the pieces that its inputs are made of. */
import { readConfig } from '#lazypress/cli/config';
import { parseRedirect, targetOf } from '#lazypress/render/engine/redirects';
import { expandSection, fragmentsIn, gather } from '#lazypress/render/markup/code/docket';
import { classify } from '#lazypress/render/markup/code/lines';
import { sectionsOf } from '#lazypress/render/markup/code/sections';
import { readDate } from '#lazypress/render/markup/dates';
import { splitExpansions } from '#lazypress/render/markup/expansions';
import { splitFrontMatter } from '#lazypress/render/markup/front-matter';
import { convertLht } from '#lazypress/render/markup/lht/convert';
import { openingOf } from '#lazypress/render/markup/markdown/opening';
import { convertPhtml } from '#lazypress/render/markup/phtml/convert';
import { splitMetadata } from '#lazypress/render/markup/phtml/metadata';
import { subtext } from '#lazypress/render/markup/subtext/markup';
import { parse } from '#lazypress/render/markup/subtext/parse';
import { localLink } from '#lazypress/render/markup/urls';
import { expandForms } from '#lazypress/render/sandbox/scheme/scheme';
import { mended } from '#lazypress/render/sandbox/shell/mend';
import { normalizePath } from '#lazypress/storage/paths';

const { limits } = readConfig({});
const source = (text) => ({ path: 'a', text, line: 1 });
const piecesOf = (list) => [...list.split(' '), ' ', '\n', '\n\n', 'a', 'é'];
const SHELL = '$ $$ $$( $( ${ ( ) { } " \' ` \\ # << <<E E case esac ;';

export const PARSERS = {
  dates: [piecesOf('2020 1 31 - / . : T Z + @ jan pm , ago'), (text) => readDate(text, 'UTC')],
  'front matter': [piecesOf('--- +++ : = [ ] " -'), (text) => splitFrontMatter('a', text)],
  summaries: [piecesOf('<!-- --> < > ( ) [ ] ]: # ```'), openingOf],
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
      parse(text.split('\n').map((each, line) => ({ text: each, place: { path: 'a', line } }))),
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
      return expandSection('x.out', gather(fragmentsIn('a', lines, ['~', '~'])), ['~', '~'], limits);
    },
  ],
  comments: [
    piecesOf('# #\' """ def : @ @param { --- ``` << <<E E * > \t'),
    (text) => {
      // Long lines are the highlighter's trouble, and files that have them are left out.
      const lines = text.replace(/.{80}/g, '$&\n');
      return [{ language: 'python' }, { language: 'bash' }, { language: 'r', literate: 'indented' }].map(
        (kind) => sectionsOf(classify(lines, kind), { roxygen: true }),
      );
    },
  ],
  'shell idioms': [piecesOf('case in ;; ) ( | [! [[ ]] && = \' " \\ # for do */ ;'), mended],
  _redirects: [
    piecesOf('/ /a * :a :splat 301 ! # ? % http://a'),
    (text) => [parseRedirect(text), targetOf(parseRedirect('/:a/* /:splat/:a'), text)],
  ],
  paths: [
    piecesOf('/ . .. \\ % %2e # ? c: \0'),
    (text) => [localLink('a/b', text), normalizePath(text, limits)],
  ],
};
