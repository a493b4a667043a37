/** The small tags of GitHub Pages' plugins. */

import { posix } from 'node:path';
import { parseValue } from '../../../templates/liquid/expressions.js';
import type { HostTag, Scope } from '../../../templates/liquid/scope.js';
import { toText } from '../../../templates/liquid/values.js';
import { whenLoaded } from '../../../templates/loading.js';
import type { Table } from '../../../text/data/data.js';
import { escapeHtml } from '../../../text/escape.js';
import { encodePath } from '../../../text/urls.js';
import { digValue, textAt, valueAt } from '../values.js';
import type { JekyllView } from '../view.js';

/** A word is a variable's value if there is such a variable, and otherwise itself. */
const readWord = (scope: Scope, word = ''): string => toText(parseValue(word)(scope) ?? word);

export const embedTags = (view: JekyllView): [string, HostTag][] =>
  Object.entries<(markup: string, scope: Scope) => string>({
    gist(markup, scope) {
      const [id, file] = markup
        .trim()
        .split(/\s+/)
        .map((word) => (/^[\d/]/.test(word) ? word : readWord(scope, word)));
      return `<script src="https://gist.github.com/${encodePath(id ?? '')}.js${file ? `?file=${encodePath(file)}` : ''}"> </script>`;
    },
    avatar(markup, scope) {
      const variable = /\buser=(\S+)/.exec(markup)?.[1];
      const user = encodePath(
        (variable ? readWord(scope, variable) : (/[\w@-]+/.exec(markup)?.[0] ?? '')).replace('@', ''),
      );
      const size = Number(/\bsize=(\d+)/.exec(markup)?.[1] ?? 40);
      const source = (scale: number): string =>
        `https://avatars.githubusercontent.com/${user}?v=3&amp;s=${size * scale}`;
      const sources = [1, 2, 3, 4].map((scale) => `${source(scale)} ${scale}x`).join(', ');
      return `<img class="avatar${size < 48 ? ' avatar-small' : ''}" src="${source(1)}" alt="${user}" srcset="${sources}" width="${size}" height="${size}">`;
    },
    feed_meta(_markup, scope) {
      const title = toText(digValue(scope.lookUp('site'), 'title') ?? valueAt(view.config.values, 'name'));
      return `<link type="application/atom+xml" rel="alternate" href="${escapeHtml(view.absoluteUrl(feedPath(view.config.values)))}" title="${escapeHtml(title)}">`;
    },
    github_edit_link(markup, scope) {
      const github = (key: string): string => toText(digValue(scope.lookUp('site'), `github.${key}`));
      const path = posix.join(github('source.branch'), github('source.path'), view.own?.source ?? '');
      const url = escapeHtml(`${github('repository_url')}/edit/${encodePath(path)}`);
      const text = /["'](.*)["']/.exec(markup)?.[1];
      return text ? `<a href="${url}">${text}</a>` : url;
    },
  }).map(([name, tag]) => [name, (markup, scope) => whenLoaded(() => tag(markup, scope))]);

export const feedPath = (values: Table): string =>
  (textAt(values, 'feed.collections.posts.path') || textAt(values, 'feed.path') || 'feed.xml').replace(
    /^\//,
    '',
  );
