import { LRUCache } from 'lru-cache';
import type { SettingsFile } from '../site/settings-file.js';
import { asText } from '../text/data/fields.js';

const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 32 });

/** A day as the site's language writes it, in the site's time zone. A site without one shows the day in the date's own offset. */
export function formatDay(
  time: number,
  offset: number | undefined,
  { language = 'en', timeZone, values }: SettingsFile,
): string {
  const key = `${language} ${timeZone}`;
  const format = formats.get(key) ?? new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone });
  formats.set(key, format);
  return format.format(offset && asText(values.timezone) !== timeZone ? time + offset * 60_000 : time);
}
