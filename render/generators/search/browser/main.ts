/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** The search box: a combobox, as the ARIA Authoring Practices describe it. A page's text is only ever set as text. */

import { SEARCH_FOLDER, type SearchPage } from '../format.js';
import { type Marked, makeExcerpt } from './excerpt.js';
import { Finder } from './finder.js';
import styles from './search.css';

const SHOWN_AT_ONCE = 6;
const PAUSE_MS = 80;

const root = new URL('..', (document.currentScript as HTMLScriptElement).src);

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const createFinder = (): Finder =>
  new Finder(async (name) => {
    const response = await fetch(new URL(SEARCH_FOLDER + name, root));
    if (!response.ok) throw new Error(`${name}: ${response.status}`);
    return response.json();
  });

function addSearchBox(place: Element, index: number): HTMLInputElement {
  const list = create('div', { role: 'listbox', id: `search-results-${index}`, 'aria-label': 'Results' });
  const status = create('p', { role: 'status' });
  const panel = create('div', { class: 'search-panel', tabindex: '-1' }, status, list);
  const input = create('input', {
    ...{
      type: 'search',
      role: 'combobox',
      placeholder: 'Search',
      autocomplete: 'off',
      autocapitalize: 'none',
      spellcheck: 'false',
    },
    ...{
      'aria-label': 'Search this site',
      'aria-controls': list.id,
      'aria-expanded': 'false',
      'aria-keyshortcuts': '/ Control+K',
    },
  });
  place.setAttribute('role', 'search');
  place.append(input, panel);
  let finder = createFinder();
  let turn = 0;
  let timer = 0;
  let chosen = -1;
  let answered = '';

  function choose(at: number): void {
    const options = [...list.children];
    chosen = at;
    for (const [position, option] of options.entries())
      option.setAttribute('aria-selected', String(position === at));
    input.setAttribute('aria-activedescendant', options[at]?.id ?? '');
    options[at]?.scrollIntoView({ block: 'nearest' });
  }

  function show(message: string, options: Element[] = []): void {
    status.textContent = message;
    list.replaceChildren(...options);
    for (const [at, option] of options.entries()) option.id = `${list.id}-${at}`;
    input.setAttribute('aria-expanded', String(options.length > 0));
    choose(-1);
  }

  async function search(count = SHOWN_AT_ONCE): Promise<void> {
    const own = ++turn;
    const query = input.value.trim();
    const slow = setTimeout(() => own === turn && show('Searching…'), 400);
    try {
      const ids = await finder.find(query);
      const options = await Promise.all(
        ids.slice(0, count).map(async (id) => createResult(await finder.page(id), query)),
      );
      if (own !== turn) return;
      answered = query;
      const more = create('a', { role: 'option', href: '#', tabindex: '-1' }, 'More results');
      more.onclick = (event) => {
        event.preventDefault();
        void search(count + SHOWN_AT_ONCE).then(() => choose(count));
      };
      show(
        query && `${ids.length || 'No'} ${ids.length === 1 ? 'page' : 'pages'} found`,
        ids.length > count ? [...options, more] : options,
      );
    } catch {
      finder = createFinder();
      if (own === turn) show('The search index could not be loaded');
    } finally {
      clearTimeout(slow);
    }
  }

  function close(): void {
    turn++;
    clearTimeout(timer);
    answered = '';
    show('');
  }

  input.oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => void search(), PAUSE_MS);
  };
  // The site may have been published again since the last search.
  input.onfocus = () => {
    finder = createFinder();
    if (input.value) void search();
  };
  input.onblur = close;
  panel.onmousedown = (event) => event.preventDefault();
  panel.onclick = (event) => void (event.defaultPrevented || setTimeout(() => input.blur()));
  input.onkeydown = async (event) => {
    const { key, isComposing } = event;
    const { length } = list.children;
    if (isComposing || !['ArrowDown', 'ArrowUp', 'Enter', 'Escape'].includes(key)) return;
    event.preventDefault();
    if (key === 'Escape') return input.blur();
    if (key !== 'Enter')
      return choose(
        key === 'ArrowDown' ? (chosen + 1) % length : (Math.max(chosen, 0) + length - 1) % length,
      );
    if (answered !== input.value.trim()) await search();
    (list.children[Math.max(chosen, 0)] as HTMLElement | undefined)?.click();
  };
  return input;
}

function createResult(page: SearchPage, query: string): Element {
  const { id, title, heading, text } = makeExcerpt(page, query);
  const marked = (pieces: Marked): (Node | string)[] =>
    pieces.map((piece, at) => (at % 2 ? create('mark', {}, piece) : piece));
  const href = new URL(`./${page.url}${id && `#${encodeURIComponent(id)}`}`, root).href;
  return create(
    'a',
    { role: 'option', href, tabindex: '-1' },
    create('b', { dir: 'auto' }, ...marked(title), heading.join('') && ' › ', ...marked(heading)),
    create('span', { dir: 'auto' }, ...marked(text)),
  );
}

const [first] = [...document.querySelectorAll('.site-search:empty')].map(addSearchBox);
document.head.prepend(create('style', {}, styles));
addEventListener('keydown', (event) => {
  const isTyping = (event.target as Element).closest('input, textarea, select, [contenteditable]');
  if (event.ctrlKey || event.metaKey ? event.key !== 'k' : event.key !== '/' || isTyping) return;
  event.preventDefault();
  first?.focus();
  first?.select();
});
