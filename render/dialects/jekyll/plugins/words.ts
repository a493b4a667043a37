/** jemoji and jekyll-mentions, which replace words in a finished page. */

import emojis from 'markdown-it-emoji/lib/data/full.mjs';
import { toText } from '../../../templates/liquid/values.js';
import { escapeHtml } from '../../../text/escape.js';
import { type Entry, readField } from '../entry.js';
import { dig } from '../stored.js';
import type { SiteView } from '../view.js';

/** What is not prose, and then a mention or an emoji's name. */
const WORD =
  /<(head|a|pre|code|tt|script|style|textarea)\b.*?<\/\1\s*>|<!--.*?-->|<[^<>]*>|(?<![\w@/])@([a-z\d][a-z\d-]*)(?![\w/]|\.\w)|:([\w+-]+):/gis;

export function replaceWords(html: string, view: SiteView): string {
  const setting = view.config.get('jekyll-mentions');
  const hasMentions = view.has('mentions') && readField(view.own as Entry, 'jekyll-mentions') !== false;
  if (!hasMentions && !view.has('jemoji')) return html;
  const forge = toText(
    typeof setting === 'string' ? setting : (dig(setting, 'base_url') ?? 'https://github.com'),
  );
  return html.replace(WORD, (whole, _element, user, name) => {
    if (user && hasMentions)
      return `<a href="${escapeHtml(forge)}/${user}" class="user-mention">@${user}</a>`;
    return name && view.has('jemoji') && Object.hasOwn(emojis, name)
      ? `<span class="emoji" title="${whole}">${emojis[name]}</span>`
      : whole;
  });
}
