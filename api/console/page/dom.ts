/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

export type Child = Node | string | false | null | undefined;

/** Makes an element. A string among its children is always text. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export const heading = (text: string): HTMLElement => el('h1', { tabIndex: -1 }, text);
export const soft = (text: string): HTMLElement => el('span', { className: 'soft' }, text);
export const row = (...children: Child[]): HTMLElement => el('div', { className: 'row' }, ...children);
export const labelled = (text: string, input: HTMLElement): HTMLElement =>
  el('label', {}, el('span', {}, text), input);
export const outLink = (href: string, text: string): HTMLElement =>
  el('a', { href, target: '_blank', rel: 'noopener' }, text);
export const when = (time: string): HTMLElement =>
  el('time', { dateTime: time, className: 'soft' }, new Date(time).toLocaleString());

export const list = (items: Child[][], empty: string): HTMLElement =>
  items.length > 0
    ? el('ul', { className: 'list' }, ...items.map((item) => el('li', {}, ...item)))
    : el('p', { className: 'soft' }, empty);

export function showStatus(message: string, className = ''): void {
  Object.assign(document.getElementById('status') as HTMLElement, { textContent: message, className });
}

/** Runs an action, and shows its failure. */
export const attempt = (action: () => Promise<unknown>): void =>
  void action().catch((error: Error) => showStatus(error.message, 'error'));

export const button = (
  text: string,
  action: () => Promise<unknown>,
  ariaLabel: string | null = null,
): HTMLElement => el('button', { type: 'button', ariaLabel, onclick: () => attempt(action) }, text);

export function form(submit: () => Promise<unknown>, ...children: Child[]): HTMLElement {
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    attempt(submit);
  };
  return el('form', { className: 'row', onsubmit }, ...children);
}
