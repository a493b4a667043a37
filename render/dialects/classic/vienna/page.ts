import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { convertPhtml } from '../../../markup/phtml/convert.js';
import { expand } from '../../../markup/phtml/expand.js';
import { pageMetadata, splitMetadata } from '../../../markup/phtml/metadata.js';
import { readText } from '../../../text/source-text.js';
import { pageSlug } from './catalog.js';
import { overrides, type ViennaSettings, viennaSettings } from './settings.js';
import { applyTemplate, forPage, runScript } from './template.js';
import { defaultTemplate } from './theme.js';

export const page = defineRule('vienna/page', async (context, source: string) => {
  const settings = forPage(await context.derive(viennaSettings, null), source);
  const body = await renderBody(context, settings, source);
  const html = await applyTemplate(context, settings, settings.paths.PAGE_TEMPLATE, body);
  return (
    html ?? defaultTemplate((await context.derive(pageMetadata, source))?.title || pageSlug(source), body)
  );
});

export async function renderBody(
  context: RenderContext,
  settings: ViennaSettings,
  path: string,
): Promise<string> {
  const { state } = settings;
  const { rest } = splitMetadata((await readText(context, path)) ?? '');
  if (overrides(settings, 'filters', 'phtml', 'expand'))
    return (await runScript(context, state, 'filters', rest, path)).trimStart();

  const options = state.variables.PHTML_OPTIONS?.split(/\s+/) ?? [];
  const expands = options.includes('expand');
  const text = convertPhtml(
    { path, text: rest, line: 1 },
    { entities: options.includes('entities'), expands },
  );
  return (expands ? await expand(context, { path, text, line: 1 }, state) : text).trimStart();
}
