import { call, type ListPage } from './client.js';
import { button, type Child, el, list } from './dom.js';

/** One of the API's lists, with a button for as long as it has more. */
export async function paged<Item>(
  path: string,
  limit: number,
  show: (item: Item) => Child[],
  empty: string,
  cursor?: string,
): Promise<HTMLElement> {
  const query = new URLSearchParams({ limit: String(limit), ...(cursor && { cursor }) });
  const { items, next } = await call<ListPage<Item>>('GET', `${path}?${query}`);
  const more = button('Show more', async () => {
    const rest = await paged(path, limit, show, empty, next ?? '');
    more.replaceWith(rest);
    rest.focus();
  });
  return el('div', { tabIndex: -1 }, list(items.map(show), empty), next && more);
}
