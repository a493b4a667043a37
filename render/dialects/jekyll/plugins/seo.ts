/** `{% seo %}`: a page's title, and what search engines and link previews read. */

import type { HostTag } from '../../../templates/liquid/scope.js';
import { Time, toInteger, toText, type Value } from '../../../templates/liquid/values.js';
import { whenLoaded } from '../../../templates/loading.js';
import { escapeHtml, escapeText } from '../../../text/escape.js';
import { htmlToText } from '../../../text/html.js';
import { markdownify } from '../filters.js';
import { digValue, listTexts } from '../values.js';
import type { JekyllView } from '../view.js';

export const seoTag =
  (view: JekyllView): HostTag =>
  (markup, scope) =>
    whenLoaded(() => {
      const read = (path: string): Value =>
        digValue(scope.lookUp(path.split('.', 1)[0] as string), path.replace(/^\w+\./, ''));
      const text = (...paths: string[]): string | undefined => {
        const value = paths.reduce<Value>((found, path) => found || read(path), undefined);
        return (value && htmlToText(markdownify(view, toText(value)))) || undefined;
      };
      const raw = (...paths: string[]): string | undefined =>
        paths.map(read).find((value) => typeof value === 'string');

      const siteTitle = text('site.title', 'site.name');
      const pageTitle = text('page.title') ?? siteTitle;
      const second = pageTitle === siteTitle ? text('site.tagline', 'site.description') : siteTitle;
      const number = toInteger(read('paginator.page'));
      const pageMessage = (raw('site.seo_paginator_message') ?? 'Page %<current>s of %<total>s for ')
        .replace('%<current>s', String(number))
        .replace('%<total>s', toText(read('paginator.total_pages')));
      const title = (number > 1 ? pageMessage : '') + [pageTitle, second].filter(Boolean).join(' | ');
      const description = text('page.description', 'page.excerpt', 'site.description');
      const named = raw('page.author', 'page.author.name', 'site.author', 'site.author.name');
      const author = (named && raw(`site.data.authors.${named}.name`)) ?? named;
      const url =
        raw('page.canonical_url') ?? view.absoluteUrl(raw('page.url') ?? '').replace(/\/index\.html$/, '/');
      const picture = raw('page.image', 'page.image.path', 'page.image.facebook', 'page.image.twitter');
      const image = picture && view.absoluteUrl(picture);
      const date = read('page.date');
      const published = date instanceof Time && date !== view.now ? date.format('%FT%T%:z') : undefined;
      const twitter = raw('site.twitter.username')?.replace(/^@?/, '@');
      const pageLink = (key: string): string | undefined => raw(key) && view.absoluteUrl(raw(key) as string);

      const tags = (element: string, values: Record<string, string | undefined>): string[] =>
        Object.entries(values).flatMap(([name, value]) =>
          value ? element.replace('NAME', name).replace('VALUE', () => escapeHtml(value)) : [],
        );
      const logo = raw('site.logo');
      const isAboutSite = /^\/(about\/)?(index\.html?)?$/.test(raw('page.url') ?? '');
      const links = listTexts(read('page.seo.links') ?? (isAboutSite ? read('site.social.links') : null));
      const data = {
        '@context': 'https://schema.org',
        '@type':
          raw('page.seo.type') ??
          (published ? 'BlogPosting' : raw('page.url') === '/' ? 'WebSite' : 'WebPage'),
        ...{ headline: pageTitle, description, url, image, datePublished: published },
        author: author && { '@type': 'Person', name: author },
        publisher: logo && {
          '@type': 'Organization',
          logo: { '@type': 'ImageObject', url: view.absoluteUrl(logo) },
        },
        sameAs: links.length > 0 ? links : undefined,
      };
      return [
        ...(title && !/title\s*=\s*false/i.test(markup) ? [`<title>${escapeText(title)}</title>`] : []),
        ...tags('<meta name="NAME" content="VALUE">', {
          author,
          description,
          'twitter:card': image
            ? (raw('page.twitter.card', 'site.twitter.card') ?? 'summary_large_image')
            : 'summary',
          'twitter:site': twitter,
          'google-site-verification': raw(
            'site.webmaster_verifications.google',
            'site.google_site_verification',
          ),
          'msvalidate.01': raw('site.webmaster_verifications.bing'),
          alexaVerifyID: raw('site.webmaster_verifications.alexa'),
          'yandex-verification': raw('site.webmaster_verifications.yandex'),
          'baidu-site-verification': raw('site.webmaster_verifications.baidu'),
          'facebook-domain-verification': raw('site.webmaster_verifications.facebook'),
        }),
        ...tags('<meta property="NAME" content="VALUE">', {
          'og:title': pageTitle,
          'og:description': description,
          'og:locale': (raw('page.locale', 'site.locale', 'page.lang', 'site.lang') ?? 'en_US').replace(
            '-',
            '_',
          ),
          'og:url': url,
          'og:site_name': siteTitle,
          'og:image': image,
          'og:type': published ? 'article' : 'website',
          'article:published_time': published,
          'article:publisher': raw('site.facebook.publisher'),
          'fb:admins': toText(read('site.facebook.admins')),
          'fb:app_id': toText(read('site.facebook.app_id')),
        }),
        ...tags('<link rel="NAME" href="VALUE">', {
          canonical: url,
          prev: pageLink('paginator.previous_page_path'),
          next: pageLink('paginator.next_page_path'),
        }),
        `<script type="application/ld+json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`,
      ].join('\n');
    });
