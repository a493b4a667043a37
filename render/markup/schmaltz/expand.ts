/** schmaltz: text with Scheme in it. The interpreter loads only when a document has a form to run. */

import type { Limits } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import { defineRule } from '../../contract/rule.js';
import type { SchemeHost } from '../../sandbox/scheme/scheme.js';
import { readText } from '../../text/source-text.js';

const PRELUDE = '.schmaltz.scm';
const FRONT_MATTER = /^(?:---|\+\+\+)[ \t]*$/gm;
const HEADING = /^(?:#{1,6} |\.h[1-6] |<h[1-6]).*|^===+$/m;
/** The share of a render's time that a page's head may take while its site is being published. */
const HEAD_SHARE = 0.1;

const loadScheme = (): Promise<typeof import('../../sandbox/scheme/scheme.js')> =>
  loadInterpreter(() => import('../../sandbox/scheme/scheme.js'));

export const schmaltzPrelude = defineRule('schmaltz/prelude', (context, _: null) =>
  readText(context, PRELUDE),
);

export const expandedFile = defineRule('schmaltz/file', async (context, path: string) => {
  const text = (await readText(context, path)) ?? '';
  const prelude = await context.derive(schmaltzPrelude, null);
  return expand({ path, text, upTo: text.length }, prelude, {
    limits: context.limits,
    read: (file) => readText(context, file),
    now: () => context.now(),
    isOverdue: () => context.isOverdue(),
  });
});

/**
 * Expands a page's forms up to the end of its front matter and first heading, which is enough for its
 * metadata. If those forms fail, or need a file or the clock, the text is returned unexpanded.
 */
export async function withHeadExpanded(
  path: string,
  text: string,
  prelude: string | undefined,
  limits: Limits,
  onLimit = (): void => {},
): Promise<string> {
  const ends = [[...text.matchAll(FRONT_MATTER)][1], HEADING.exec(text)].map((found) =>
    found ? found.index + found[0].length : 0,
  );
  const upTo = Math.max(...ends);
  if (!/#[^\s#]/.test(text.slice(0, upTo))) return text;

  await (await loadScheme()).startMachine(limits);
  const startedAt = performance.now();
  const usageAtStart = process.cpuUsage();
  const allowedMs = limits.renderMs * HEAD_SHARE;
  const isOverdue = (): boolean =>
    performance.now() - startedAt > allowedMs && process.cpuUsage(usageAtStart).user / 1000 > allowedMs;
  const refuse = (): never => {
    throw new Problem('invalid', 'the head needs more than its own text');
  };
  const host = { limits, read: refuse, now: refuse, isOverdue };
  return expand({ path, text, upTo }, prelude, host).catch((error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    if (error.code === 'render-limit') onLimit();
    return text;
  });
}

async function expand(
  document: { path: string; text: string; upTo: number },
  prelude: string | undefined,
  host: SchemeHost,
): Promise<string> {
  if (prelude === undefined && !/#[,@]/.test(document.text)) return document.text;
  const { expandForms } = await loadScheme();
  return expandForms({ ...document, prelude: PRELUDE, files: { [PRELUDE]: prelude ?? null } }, host);
}
