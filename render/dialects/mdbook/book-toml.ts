/** Every key of `book.toml`. Those that only arrange mdBook's own theme, or its builds, are harmless. */

import {
  anything,
  entries,
  type Field,
  flag,
  oneOf,
  table,
  text,
  texts,
  unsupported,
} from '../../site/schema.js';
import type { Data } from '../../text/data/data.js';

const OWN_THEME = "is not used: the book is shown in lazypress's theme";

const SEARCH = table(
  { enable: flag, chapter: entries(table({ enable: flag })) },
  `limit-results teaser-word-count use-boolean-and boost-title boost-hierarchy boost-paragraph expand
   heading-split-level copy-js`,
);

const HTML = table(
  {
    'smart-punctuation': flag,
    // This was the name of the key above before mdBook 0.5.
    'curly-quotes': flag,
    'definition-lists': flag,
    admonitions: flag,
    'mathjax-support': flag,
    'no-section-label': flag,
    'git-repository-url': text,
    'edit-url-template': text,
    // An empty name turns the page off, so it is not the same as none.
    'input-404': anything,
    redirect: entries(text),
    code: table({ hidelines: entries(text) }),
    search: SEARCH,
    theme: unsupported(OWN_THEME),
    'additional-css': unsupported(`${OWN_THEME}, which takes styles from lazypress.yaml`),
    'additional-js': texts,
  },
  `default-theme preferred-dark-theme fold playground playpen print git-repository-icon site-url cname hash-files
   sidebar-header-nav copy-fonts`,
);

/** A renderer that checks a book, and writes nothing for its readers. */
const CHECKERS = 'linkcheck linkcheck2';

const otherRenderer: Field<void> = (_value, key) =>
  key.warn(`${key.name} is a program, and is not run: only the HTML book is served`);

const settingsOfProgram: Field<Data> = (value) => value ?? {};

export const BOOK_TOML = table({
  book: table(
    {
      title: text,
      description: text,
      language: text,
      src: text,
      'text-direction': oneOf('ltr', 'rtl'),
    },
    'authors author multilingual',
  ),
  build: table({ 'build-dir': text, 'use-default-preprocessors': flag }, 'create-missing extra-watch-dirs'),
  rust: table({}, 'edition'),
  output: table({ html: HTML }, CHECKERS, otherRenderer),
  preprocessor: entries(settingsOfProgram),
});

export type BookToml = ReturnType<typeof BOOK_TOML>;
