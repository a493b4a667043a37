import { LRUCache } from 'lru-cache';
import type { SettingsFile } from '../common/settings-file.js';

const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 32 });

/** A day as the site's language writes it, in the site's time zone. */
export function formatDay(time: number, { language = 'en', timeZone }: SettingsFile): string {
  const key = `${language} ${timeZone}`;
  const format = formats.get(key) ?? new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone });
  formats.set(key, format);
  return format.format(time);
}
