/** A page's body is cached apart from its frame, with its links as typed. The router resolves those, since it knows the site. */
import { slug } from 'github-slugger';
import { warning } from '../../../../common/problem.js';
import type { RenderContext, Rule } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { WIKI_SCHEME, wikiTarget } from '../../../markup/markdown/wikilinks.js';
import { splitFrontMatter } from '../../../text/data/front-matter.js';
import { escapeHtml } from '../../../text/escape.js';
import { findLinks, type HtmlLink, htmlToText, rewriteLinks } from '../../../text/html.js';
import { lineCounter } from '../../../text/lines.js';
import { Masks } from '../../../text/masks.js';
import { readText } from '../../../text/source-text.js';
import type { Heading } from '../../../text/toc.js';
import { decodePath, encodePath, outputUrl, parentFolder } from '../../../text/urls.js';
import { findFolderPage, resolveLink } from '../link-targets.js';
import type { ManualCatalog } from './catalog.js';
import type { ManualPage, ManualReader, ManualSettings } from './model.js';

export interface BodyInput {
  source: string;
  /** The heading or block that an embed takes. */
  fragment?: string;
}

export interface Body {
  html: string;
  headings: Heading[];
  /** The links that may be within the site, and the addresses of those that are embeds. */
  links: HtmlLink[];
  embeds: string[];
}

/** A body with what its links lead to: a URL from the site's root, or null for a dead wikilink. */
export interface LinkedBody extends BodyInput {
  links: [href: string, url: string | null][];
  embeds: [href: string, body: LinkedBody][];
}

export type BodyRule = Rule<BodyInput, Body>;

const EMBED = /<a data-embed href="([^"]*)">.*?<\/a>/g;
const MAX_EMBEDS = 200;

export function defineBodyRule<Settings extends ManualSettings>(
  reader: ManualReader<Settings>,
  settings: Rule<null, Settings>,
): BodyRule {
  return defineRule(`${reader.name}/body`, async (context, { source, fragment }: BodyInput) => {
    const { body } = splitFrontMatter(source, (await readText(context, source)) ?? '');
    const { html, headings } = await reader.render(
      context,
      body,
      await context.derive(settings, null),
      fragment,
    );
    return {
      html,
      headings,
      links: findLinks(html).filter(
        ({ href }) => href.startsWith(WIKI_SCHEME) || !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(href),
      ),
      embeds: [...new Set(Array.from(html.matchAll(EMBED), ([, href]) => htmlToText(href as string)))],
    };
  });
}

export class BodyLinker {
  readonly #context: RenderContext;
  readonly #rule: BodyRule;
  readonly #catalog: ManualCatalog;
  readonly #root: string;
  #embeds = 0;

  constructor(context: RenderContext, rule: BodyRule, catalog: ManualCatalog, root: string) {
    this.#context = context;
    this.#rule = rule;
    this.#catalog = catalog;
    this.#root = root;
  }

  /** `within` has the embeds that led here. One that would embed itself stays a link. */
  async link(page: ManualPage, fragment?: string, within: string[] = []): Promise<LinkedBody> {
    const source = page.source as string;
    const body = await this.#context.derive(this.#rule, { source, fragment });
    const linked: LinkedBody = { source, fragment, links: [], embeds: [] };
    const chain = [...within, `${source}#${fragment ?? ''}`];
    for (const href of new Set(body.links.map((link) => link.href))) {
      const target = wikiTarget(href);
      const url =
        target === undefined
          ? (this.#resolveAsName(page, href, body) ?? (await this.#resolvePath(page, href)))
          : this.#resolveName(page, target);
      if (url !== undefined) linked.links.push([href, url]);
    }
    for (const href of body.embeds) {
      const [name = '', ...parts] = wikiTarget(href)?.split('#') ?? [];
      const embedded = name ? this.#catalog.findByName(name, source) : page;
      if (
        typeof embedded === 'object' &&
        !chain.includes(`${embedded.source}#${parts.at(-1) ?? ''}`) &&
        this.#embeds++ < MAX_EMBEDS
      )
        linked.embeds.push([href, await this.link(embedded, parts.at(-1), chain)]);
    }
    return linked;
  }

  #resolveName(page: ManualPage, target: string): string | null {
    const [name = '', ...parts] = target.split('#');
    const found = name ? this.#catalog.findByName(name.trim(), page.source as string) : page;
    if (typeof found !== 'object') return found ? encodePath(found) : null;
    const part = parts.at(-1)?.trim();
    return outputUrl(found.name) + (part ? `#${encodePath(part.startsWith('^') ? part : slug(part))}` : '');
  }

  async #resolvePath(page: ManualPage, href: string): Promise<string | undefined> {
    const [context, { bySource, fileNames }] = [this.#context, this.#catalog];
    const from = { source: page.source as string, name: this.#root + page.name };
    const link = await resolveLink(context, from, href.replace(/^\//, `/${this.#root}`));
    const source =
      link && link.path === parentFolder(link.path)
        ? await findFolderPage(context.tree, link.path)
        : link?.path;
    const name = source && (bySource.get(source)?.name ?? fileNames.get(source));
    if (name) return outputUrl(name) + link?.suffix;
    return href.startsWith('/') ? href.slice(1) : undefined;
  }

  /** In a vault, an ordinary link may also give a name and a heading's text, as a wikilink does. */
  #resolveAsName(page: ManualPage, href: string, { headings }: Body): string | undefined {
    const target = decodePath(href) ?? href;
    const isOwnAnchor = href.startsWith('#') && !headings.some(({ id }) => id === slug(target.slice(1)));
    return (
      (page.links && !isOwnAnchor && !href.startsWith('/') && this.#resolveName(page, target)) || undefined
    );
  }
}

/** The HTML of a linked body, for the page that `linkTo` makes links from. */
export async function fillBody(
  context: RenderContext,
  rule: BodyRule,
  linked: LinkedBody,
  linkTo: (url: string) => string,
): Promise<string> {
  const { source, fragment } = linked;
  const urls = new Map(linked.links);
  const embeds = new Map<string | undefined, string>();
  for (const [href, body] of linked.embeds) {
    const html = (await fillBody(context, rule, body, linkTo)).replace(/(<h\d[^<>]*?) id="[^"]*"/g, '$1');
    embeds.set(escapeHtml(href), `<div class="embed">\n${html}</div>`);
  }

  const masks = new Masks();
  const body = await context.derive(rule, { source, fragment });
  const hideEmbeds = (html: string): string =>
    html
      .replace(new RegExp(`<p>(${EMBED.source})</p>`, 'g'), (paragraph, link, href) =>
        embeds.has(href) && link.lastIndexOf('<a ') === 0 ? link : paragraph,
      )
      .replace(EMBED, (link, href) => (embeds.has(href) ? masks.hide(embeds.get(href) as string) : link));
  const rewrite = async (href: string): Promise<string> => {
    const url = urls.get(href);
    if (url === null) await reportDeadLink(context, source, wikiTarget(href) as string);
    return typeof url === 'string' ? linkTo(url) : href;
  };
  // An embed moves the links that follow it.
  const html =
    embeds.size === 0
      ? await rewriteLinks(body.html, rewrite, body.links)
      : await rewriteLinks(hideEmbeds(body.html), rewrite);
  const alive = html.replace(
    /<a (?:data-embed )?href="wiki:[^"]*">(.*?)<\/a>|<(?:img|audio|video)[^<>]* src="wiki:[^<>]*>(?:<\/(?:audio|video)>)?/gs,
    '<span class="dead-link">$1</span>',
  );
  return masks.reveal(alive);
}

async function reportDeadLink(context: RenderContext, path: string, target: string): Promise<void> {
  const text = (await readText(context, path)) ?? '';
  const cause = /^[^#]*\.(base|canvas)(#|$)/i.test(target)
    ? `bases and canvases, such as "${target}", are not served`
    : `nothing is called "${target}"`;
  context.report(
    warning(`dead link: ${cause}`, {
      path,
      line: lineCounter(text)(text.indexOf(target)),
    }),
  );
}
