import type { SiteJson } from '../../routes/sites.js';
import { ApiError, token } from './client.js';
import { attempt, type Child, el, form, heading, labelled, outLink, row, showStatus, soft } from './dom.js';
import { paged } from './paged.js';
import { dropZone } from './publishing.js';
import { referenceView } from './reference.js';
import { siteView } from './site.js';

const main = document.querySelector('main') as HTMLElement;
const signOut = document.getElementById('sign-out') as HTMLElement;
let shown = 0;

/** Shows the view that the address names. */
async function show(): Promise<void> {
  const turn = ++shown;
  showStatus('');
  const view = await loadView(location.hash).catch((error: Error) => {
    showStatus(error.message, 'error');
    if (!(error instanceof ApiError && error.status === 401)) return [];
    token.forget();
    return signInView();
  });
  if (turn !== shown) return;
  signOut.hidden = !token.get();
  main.replaceChildren(el('div', {}, ...view));
  (main.querySelector<HTMLElement>('[type=password]') ?? main.querySelector('h1'))?.focus();
}

async function loadView(hash: string): Promise<Child[]> {
  if (hash === '#/api') return referenceView();
  if (!token.get()) return signInView();
  const site = /^#\/sites\/([\w-]+)$/.exec(hash)?.[1];
  return site ? siteView(site, show) : sitesView();
}

function open(site: string): Promise<void> {
  history.pushState(null, '', `#/sites/${site}`);
  return show();
}

function signInView(): Child[] {
  const input = el('input', { type: 'password', required: true, autocomplete: 'current-password' });
  const submit = (): Promise<void> => {
    token.set(input.value.trim());
    return show();
  };
  return [
    heading('Sign in'),
    el(
      'p',
      { className: 'soft' },
      'Give the admin token, or a deploy token. It is kept until this tab closes.',
    ),
    form(submit, labelled('Token', input), el('button', {}, 'Sign in')),
  ];
}

async function sitesView(): Promise<Child[]> {
  const item = ({ name, url, live }: SiteJson): Child[] => [
    row(
      el('a', { href: `#/sites/${name}` }, el('strong', {}, name)),
      live ? outLink(url, url) : soft('nothing is live'),
    ),
  ];
  try {
    return [
      heading('Sites'),
      await paged('/sites', 100, item, 'There are none yet.'),
      el('h2', {}, 'Publish'),
      dropZone(undefined, open),
    ];
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 403)) throw error;
    const input = el('input', { required: true, autocapitalize: 'none' });
    return [
      heading('Which site is this token for?'),
      form(() => open(input.value.trim()), labelled('Site name', input), el('button', {}, 'Open')),
    ];
  }
}

signOut.onclick = () => {
  token.forget();
  attempt(show);
};
addEventListener('hashchange', () => attempt(show));
attempt(show);
