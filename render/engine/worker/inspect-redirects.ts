import { warning } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import { isRedirection, type Redirect } from '../../site/redirects-file.js';
import { encodePath } from '../../text/urls.js';
import { localTarget, type Router } from './router.js';

/** Browsers give up after this many redirects. */
const MAX_HOPS = 20;

/** Warns of rules that lead nowhere or in a circle. */
export async function inspectRedirects(context: RoutingContext, router: Router): Promise<void> {
  for (const rule of router.redirects.rules) {
    const { to, location, status } = rule;
    const target = localTarget(to);
    if (!target) continue;
    const loop = isRedirection(status) ? await findLoop(router, rule) : [];
    if (loop.length > 0) {
      const rules = loop.map((each) => `line ${each.location?.line} (/${each.from.join('/')})`).join(', ');
      context.report(warning(`these rules redirect in a loop: ${rules}`, loop[0]?.location ?? {}));
    } else if (
      !/:\w/.test(to) &&
      !(await router.findTarget(target.decoded)) &&
      !(isRedirection(status) && (await router.find(target)))
    ) {
      context.report(warning(`the target ${to} is not in the site`, location ?? {}));
    }
  }
}

/** The rules that send a reader round for ever, starting from an address that `start` matches. */
async function findLoop(router: Router, start: Redirect): Promise<Redirect[]> {
  const followed: (Redirect | undefined)[] = [];
  const example = start.from.map((segment) => segment.replace(/^:.*|\*$/, 'x')).join('/');
  let path = localTarget(`/${encodePath(example)}`);
  while (path && followed.length < MAX_HOPS * 2) {
    const { route, rule } = (await router.find(path)) ?? {};
    followed.push(rule);
    path = route?.kind === 'redirect' ? localTarget(route.to) : undefined;
  }
  const repeated = path ? followed.slice(MAX_HOPS).filter((rule) => rule !== undefined) : [];
  return [...new Set(repeated)].sort((a, b) => a.order - b.order);
}
