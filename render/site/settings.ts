/** The settings that mean the same in every dialect. */

import { isWebUrl } from '../text/urls.js';

export interface Settings {
  title?: string;
  description?: string;
  baseUrl?: string;
  language?: string;
  /** Without one, a date that states no offset is in UTC, and any other is shown in its own offset. */
  timeZone?: string;
  /** A path from the site's root, or a URL, as each of `styles` and `scripts` is. */
  logo?: string;
  styles?: string[];
  scripts?: Script[];
  /** A CSS colour. */
  accent?: string;
  repositoryUrl?: string;
  /** The address at which a source can be edited, with `{path}` or `{path_noext}` for its path below the pages' folder. */
  editUrl?: string;
  /** These are on unless they are false. */
  hasSearch?: boolean;
  resizesPictures?: boolean;
  hasFeeds?: boolean;
  hasWholeFeed?: boolean;
  hasSitemap?: boolean;
}

export interface Script {
  path: string;
  /** Such as `module`. */
  type?: string;
}

/** A site's configuration, in parts, so that a change to one part renders again only what read that part. */
export interface SiteConfig {
  settings: Settings;
  /** Decides which files are pages, and where they go. A change to it has every page's metadata read again. */
  structure: {
    /** The folder of the pages: empty, or ending in a slash. */
    root: string;
  };
  /** Decides how a page's body is rendered. */
  markup?: object;
}

/** `lazypress.yaml` wins over the configuration of the site's own tool, whose values are not yet checked. */
export function mergeSettings(own: Settings, shared: Settings): Settings {
  const stated = Object.entries(shared).filter(([, value]) => value !== undefined);
  return {
    ...own,
    baseUrl: own.baseUrl && isWebUrl(own.baseUrl) ? own.baseUrl : undefined,
    language: own.language && isLanguage(own.language) ? own.language.replace('_', '-') : undefined,
    ...Object.fromEntries(stated),
    // Dates are read in the tool's zone, so they must be shown in it too.
    timeZone: own.timeZone ?? shared.timeZone,
  };
}

export function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag.replace('_', '-')).length === 1;
  } catch {
    return false;
  }
}
