/** The content of a Hugo or Zola site, in our theme. */

import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { DEAD_LINK } from '../../markup/markup.js';
import { configPart } from '../../site/config.js';
import { defineDialect } from '../../site/dialect.js';
import { createLinks, reportingDeadLinks } from '../../site/links.js';
import type { BodyInput } from '../../site/reader.js';
import type { Data } from '../../text/data/data.js';
import { dig, mergeTables } from '../../text/data/data.js';
import { rewriteLinks } from '../../text/html.js';
import { readText } from '../../text/source-text.js';
import { encodePath } from '../../text/urls.js';
import { manualLayout } from '../../theme/manual.js';
import { arrange } from './arrange.js';
import { completeHugoSite } from './complete.js';
import { loadHugoConfig } from './config.js';
import { withLowerCaseKeys } from './config-files.js';
import { describe, HTML, splitHugoFrontMatter } from './describe.js';
import type { HtmlPolicy } from './markdown.js';
import { hugoMarkdown } from './markdown.js';
import type { HugoConfig, HugoPage } from './model.js';
import { findMount } from './mounts.js';
import { expandShortcodes } from './shortcodes.js';
import { completeZolaSite } from './zola.js';

const readConfig = configPart<HugoConfig>();

export const dialect = defineDialect<HugoConfig, HugoPage>({
  ...manualLayout('index.xml'),
  name: 'hugo',
  buildFolder: 'public',
  loadConfig: loadHugoConfig,
  copiedFolders: ({ structure }) =>
    structure.mounts.filter(({ isStatic, target }) => isStatic && target === '').map(({ source }) => source),
  selects: (path, structure) => findMount(path, structure) !== undefined,
  describe,
  complete: (described, site) =>
    (site.config.structure.zola ? completeZolaSite : completeHugoSite)(described, site),
  arrange,
  renderBody,
});

async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { report } = context;
  const { source } = input;
  const markup = await readConfig(context, 'markup');
  const { body, values } = splitHugoFrontMatter(source, (await readText(context, source)) ?? '');
  const links = createLinks(context, input);
  const findPage = reportingDeadLinks(context, source, links.wikilink);

  // The fragment of a `ref` is an id as it is, where a wikilink's is a heading's text.
  const references = new Set<string>([DEAD_LINK]);
  async function refer(target: string): Promise<string> {
    const [path = '', fragment] = target.split('#');
    const href = path ? await findPage(path) : '';
    const address = href === undefined ? DEAD_LINK : href + (fragment ? `#${encodePath(fragment)}` : '');
    references.add(address);
    return address;
  }
  const link = async (href: string): Promise<string> => (references.has(href) ? href : links.link(href));

  const ownParams = withLowerCaseKeys(mergeTables(values, values.params));
  const param = (name: string): Data =>
    dig(ownParams, name.toLowerCase()) ?? dig(markup.params, name.toLowerCase());
  const page = { context, isZola: markup.ids.startsWith('zola'), param, refer };
  const { text, html } = await expandShortcodes(page, body);
  if (HTML.test(source)) return { html: await rewriteLinks(text, link), headings: [] };

  const message =
    'raw HTML in pages is left out, as Hugo leaves it out until markup.goldmark.renderer.unsafe is true';
  const path = markup.rawHtmlSetting;
  const htmlPolicy: HtmlPolicy = { ofShortcodes: html, onOmitted: () => report(warning(message, { path })) };
  const env = { math: true, htmlPolicy: path === undefined ? undefined : htmlPolicy };
  return renderMarkdown(hugoMarkdown(markup), { ...body, text }, { link, report, env });
}
