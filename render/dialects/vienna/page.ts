import { defineRule, type Site } from '../../engine/dialect.js';
import { blurb } from '../../feeds/feed.js';
import { wordsOf } from '../../markup/html.js';
import { convertPhtml } from '../../markup/phtml/convert.js';
import { expand } from '../../markup/phtml/expand.js';
import { metadataOf, splitMetadata } from '../../markup/phtml/metadata.js';
import { readText } from '../../markup/text.js';
import { type Config, config, overrides } from './config.js';
import { slugOf } from './facts.js';
import { applyTemplate, defaultTemplate, forPage, runScript } from './templates.js';

export const page = defineRule('vienna/page', async (site, source: string) => {
  const settings = forPage(await site.derive(config, null), source);
  const body = await filter(site, settings, source);
  const html = await applyTemplate(site, settings, settings.paths.PAGE_TEMPLATE, body);
  return html ?? defaultTemplate((await site.derive(metadataOf, source))?.title || slugOf(source), body);
});

export const summary = defineRule('vienna/summary', async (site, source: string) => {
  const body = await filter(site, forPage(await site.derive(config, null), source), source);
  return blurb(wordsOf(body, { skipTitle: true }));
});

async function filter(site: Site, settings: Config, path: string): Promise<string> {
  const { state } = settings;
  const { rest } = splitMetadata((await readText(site, path)) ?? '');
  if (overrides(settings, 'filters', 'phtml', 'expand'))
    return (await runScript(site, state, 'filters', rest, path)).trimStart();

  const options = state.variables.PHTML_OPTIONS?.split(/\s+/) ?? [];
  const expands = options.includes('expand');
  const text = convertPhtml(
    { path, text: rest, line: 1 },
    { entities: options.includes('entities'), expands },
  );
  return (expands ? await expand(site, { path, text, line: 1 }, state) : text).trimStart();
}
