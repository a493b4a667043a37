/** What each shortcode becomes. */

import { posix } from 'node:path';
import type { SourceLocation } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { standardMarkdown } from '../../markup/markdown/markup.js';
import type { Data } from '../../text/data/data.js';
import { isTrue, textOf } from '../../text/data/data.js';
import { escapeHtml } from '../../text/escape.js';
import { htmlToText } from '../../text/html.js';
import { readText } from '../../text/source-text.js';
import { encodePath } from '../../text/urls.js';

export interface ShortcodePage {
  context: RenderContext;
  isZola: boolean;
  /** A value of the page's front matter, or else of the site's `params`. */
  param(name: string): Data;
  /** The address of the page that a `ref` names. */
  refer(target: string): Promise<string>;
}

export interface Call {
  name: string;
  /** By name, or by position. */
  args: Map<string | number, string>;
  inner?: string;
  location: SourceLocation;
}

/** The names that sites and themes give to shortcodes whose inner text is not for every reader. */
const SECRET_NAME = /comment|^hid(e|den)|private|secret|encrypt|protect|password|draft|^todo|internal/i;
/** What a template reads in order to show its inner text only while the site is being written. */
const ONLY_SOMETIMES =
  /hugo\.(Is(Production|Development|Server)|Environment)|\.IsServer|\.BuildDrafts|get_?env\b|config\.mode/;
/** An action of a template. */
const ACTION = /\{\{-?\s*(.*?)\s*-?\}\}/gs;

type Shortcode = (call: Call, page: ShortcodePage) => string | Promise<string>;

const argument = ({ args }: Call, name: string, position = 0): string =>
  args.get(name) ?? args.get(position) ?? '';

const link = (label: string, url: string): string => `<a href="${escapeHtml(url)}">${escapeHtml(label)}</a>`;

const attributes = ({ args }: Call, ...names: string[]): string =>
  names.map((name) => (args.get(name) ? ` ${name}="${escapeHtml(args.get(name) ?? '')}"` : '')).join('');

const inline = (markdown = ''): string =>
  standardMarkdown.parser().renderInline(markdown, { keepsWikilinks: true });

const reference: Shortcode = (call, page) => page.refer(argument(call, 'path'));

/** The built-in theme makes no outside request, so what Hugo would embed is a link. */
const post: Shortcode = (call) =>
  link(
    'Read the post on X',
    `https://x.com/${encodePath(call.args.get('user') ?? 'i')}/status/${encodePath(argument(call, 'id'))}`,
  );

const BUILT_IN = new Map<string, Shortcode>(
  Object.entries({
    ref: reference,
    relref: reference,
    figure,
    highlight,
    x: post,
    tweet: post,
    twitter: post,
    comment: () => '',
    param: (call, page) => escapeHtml(textOf(page.param(argument(call, 'name')))),
    gist: (call) =>
      link(
        'Read the gist',
        `https://gist.github.com/${encodePath(`${argument(call, '')}/${argument(call, '', 1)}`)}`,
      ),
    instagram: (call) =>
      link('See the post on Instagram', `https://www.instagram.com/p/${encodePath(argument(call, 'id'))}/`),
    vimeo: (call) =>
      link(
        call.args.get('title') ?? 'Watch the video on Vimeo',
        `https://vimeo.com/${encodePath(argument(call, 'id'))}`,
      ),

    youtube(call) {
      const start = call.args.has('start') ? `&t=${encodePath(argument(call, 'start'))}` : '';
      const url = `https://www.youtube.com/watch?v=${encodePath(argument(call, 'id'))}${start}`;
      return link(call.args.get('title') ?? 'Watch the video on YouTube', url);
    },

    details(call) {
      const open = isTrue(call.args.get('open')) ? ' open' : '';
      const summary = inline(
        call.args.get('summary') ?? call.args.get('title') ?? call.args.get(0) ?? 'Details',
      );
      const opening = `<details${open}${attributes(call, 'class', 'name')}><summary>${summary}</summary>`;
      return call.inner === undefined ? '' : `\n${opening}\n\n${call.inner}\n\n</details>\n`;
    },
  } satisfies Record<string, Shortcode>),
);

export async function callShortcode(page: ShortcodePage, call: Call): Promise<string> {
  const { name, inner, location } = call;
  // Many sites define `img` or `image`, and all of them mean a figure.
  const builtIn = BUILT_IN.get(/^(img|image)$/.test(name) && call.args.has('src') ? 'figure' : name);
  if (builtIn) return builtIn(call, page);
  const { report } = page.context;
  if (inner === undefined) {
    report(warning(`the shortcode ${name} needs its template, which is not run`, location));
    return '';
  }
  if (await showsInnerText(page, name)) return inner;
  report(warning(`the shortcode ${name} may keep its inner text back, so that is not shown`, location));
  return '';
}

/** A template is not run, so this goes by the shortcode's name, and by whether its template prints the text at all. */
async function showsInnerText({ context, isZola }: ShortcodePage, name: string): Promise<boolean> {
  if (SECRET_NAME.test(name) || name.endsWith('.inline')) return false;
  const themes = (await context.tree.list('themes')).map(({ name }) => `themes/${name}/`);
  const own = isZola ? ['templates/shortcodes'] : ['layouts/_shortcodes', 'layouts/shortcodes'];
  const folders = ['', ...themes].flatMap((root) => own.map((folder) => root + folder));
  for (const path of folders.flatMap((folder) => [`${folder}/${name}.html`, `${folder}/${name}.md`])) {
    const template = await readText(context, posix.join('/', path).slice(1));
    if (template !== undefined)
      return !ONLY_SOMETIMES.test(template) && (isZola ? /\bbody\b/.test(template) : printsInner(template));
  }
  return true;
}

/** Whether `.Inner` is used for more than a test, a comment, or a variable that is never read. */
const printsInner = (template: string): boolean =>
  Array.from(template.matchAll(ACTION)).some(([, action = '']) => {
    if (!action.includes('.Inner') || /^(\/\*|if\b)/.test(action)) return false;
    const variable = /^(\$\w+)\s*:?=/.exec(action)?.[1];
    return !variable || template.split(variable).length > 2;
  });

function figure(call: Call): string {
  const { args } = call;
  const alt = escapeHtml(args.get('alt') ?? htmlToText(inline(args.get('caption'))));
  const image = `<img${attributes(call, 'src')} alt="${alt}"${attributes(call, 'width', 'height', 'loading')}>`;
  const linked = (html: string, href?: string, more = ''): string =>
    href ? `<a href="${escapeHtml(href)}"${more}>${html}</a>` : html;
  const title = args.has('title') ? `<strong>${escapeHtml(args.get('title') ?? '')}</strong>` : '';
  const credit = args.has('attr') ? linked(inline(args.get('attr')), args.get('attrlink')) : '';
  const caption = [title, inline(args.get('caption')), credit].filter(Boolean).join(' ');
  const picture = linked(image, args.get('link'), attributes(call, 'target', 'rel'));
  return `<figure${attributes(call, 'class')}>${picture}${caption && `<figcaption>${caption}</figcaption>`}</figure>\n`;
}

function highlight(call: Call): string {
  const options = argument(call, '', 1);
  const code = call.inner?.replace(/^[ \t]*\n|\s+$/g, '');
  if (code === undefined) return '';
  if (/hl_inline=true/i.test(options)) return `\`\` ${code} \`\``;
  return `\n~~~~~~${argument(call, 'lang')} {${options}}\n${code}\n~~~~~~\n`;
}
