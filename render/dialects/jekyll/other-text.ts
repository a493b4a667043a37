import { Problem } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { orOnUserError } from '../../site/failures.js';
import type { PageId } from '../../templates/view.js';
import { entryById } from './queries.js';

/** The text of a page that another one shows. It is empty if that page is broken, so that the other still renders. */
export function textOfOtherPage(
  context: RenderContext,
  id: PageId,
  text: Promise<string | null>,
): Promise<string | null> {
  return text.catch(async (error: unknown) => {
    const empty = await orOnUserError(context, text, '');
    const entry = await context.derive(entryById, id);
    // A document without an output has no page of its own to report its error.
    if (entry && !entry.output) context.report(Problem.from(error).toDiagnostic(entry.source));
    return empty;
  });
}
