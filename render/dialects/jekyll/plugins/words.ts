/** jemoji and jekyll-mentions, which replace words in a finished page. */

import emojis from 'markdown-it-emoji/lib/data/full.mjs';
import { asText, dig } from '../../../text/data/data.js';
import { escapeHtml } from '../../../text/escape.js';
import { valueAt } from '../values.js';
import type { JekyllView } from '../view.js';

/** What is not prose, and then a mention or an emoji's name. */
const WORD =
  /<(head|a|pre|code|tt|script|style|textarea)\b.*?<\/\1\s*>|<!--.*?-->|<[^<>]*>|(?<![\w@/])@([a-z\d][a-z\d-]*)(?![\w/]|\.\w)|:([\w+-]+):/gis;

export function replaceWords(html: string, view: JekyllView): string {
  const setting = view.config.values['jekyll-mentions'];
  const hasMentions = view.has('mentions') && valueAt(view.own?.fields, 'jekyll-mentions') !== false;
  if (!hasMentions && !view.has('jemoji')) return html;
  const forge = asText(setting) ?? asText(dig(setting, 'base_url')) ?? 'https://github.com';
  return html.replace(WORD, (whole, _element, user, name) => {
    if (user && hasMentions)
      return `<a href="${escapeHtml(forge)}/${user}" class="user-mention">@${user}</a>`;
    return name && view.has('jemoji') && Object.hasOwn(emojis, name)
      ? `<span class="emoji" title="${whole}">${emojis[name]}</span>`
      : whole;
  });
}
