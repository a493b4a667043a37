import { loadInterpreter } from '../../../contract/loading.js';
import { defineRule } from '../../../contract/rule.js';
import { readText } from '../../../text/source-text.js';

export const TEMPLATE = 'TM';

export const page = defineRule('unk/page', async (context, source: string) => {
  const text = (await readText(context, source)) ?? '';
  const template = await context.tree.find(TEMPLATE);
  return template
    ? (await loadInterpreter(() => import('./template.js'))).applyTemplate(context, template, source, text)
    : text;
});
