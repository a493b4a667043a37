/** The components and hooks that several views share. */

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { DiagnosticJson } from '../api/json-types.js';
import { call, encodePath, type ListPage } from './client.js';
import { showError, showStatus } from './status.js';

interface Parent {
  children?: ComponentChildren;
}

/** Returns the last value that `load` gave, and calls `load` again when a dependency changes. */
export function useLoaded<Value>(load: () => Promise<Value>, dependencies: unknown[]): Value | undefined {
  const [value, setValue] = useState<Value>();
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (loaded) => isCurrent && setValue(loaded),
      (error: Error) => isCurrent && showError(error),
    );
    return () => {
      isCurrent = false;
    };
  }, dependencies);
  return value;
}

/** A view's title. It takes the focus, so that a screen reader announces the new view. */
export function Heading({ children }: { children: string }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${children} · lazypress`;
    heading.current?.focus();
  }, [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}

export const Card = ({ title, children }: Parent & { title: string }): VNode => (
  <section class="card" aria-label={title}>
    <h2>{title}</h2>
    {children}
  </section>
);

export const Button = ({
  action,
  label,
  kind,
  children,
}: Parent & { action(): Promise<unknown>; label?: string; kind?: string }): VNode => (
  <button type="button" class={kind} aria-label={label} onClick={() => action().catch(showError)}>
    {children}
  </button>
);

/** A form with one button. `submit` gets a function that reads a field's value by its name. */
export function Form({
  submit,
  button,
  kind = 'primary',
  children,
}: Parent & {
  submit(read: (name: string) => string, form: HTMLFormElement): Promise<unknown>;
  button: string;
  kind?: string;
}): VNode {
  const onSubmit = (event: Event): void => {
    const form = event.currentTarget as HTMLFormElement;
    const data = new FormData(form);
    event.preventDefault();
    submit((name) => String(data.get(name) ?? ''), form).catch(showError);
  };
  return (
    <form onSubmit={onSubmit}>
      {children}
      <button type="submit" class={kind}>
        {button}
      </button>
    </form>
  );
}

interface FieldProperties {
  label: string;
  name: string;
  value?: string | null;
  hint?: string;
  type?: 'text' | 'password';
  isRequired?: boolean;
  /** Values and their labels, for a menu. */
  choices?: [string, string][];
}

export function Field({
  label,
  name,
  value,
  hint,
  type = 'text',
  isRequired,
  choices,
}: FieldProperties): VNode {
  const id = useId();
  const menu = useRef<HTMLSelectElement>(null);
  // A menu has no default value, and a controlled one would forget the choice whenever the view is drawn again.
  useLayoutEffect(() => {
    if (menu.current) menu.current.value = value ?? '';
  }, [value]);
  const shared = { id, name, required: isRequired, 'aria-describedby': hint && `${id}-hint` };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared} ref={menu}>
          {choices.map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          type={type as 'text'}
          defaultValue={value ?? ''}
          autocapitalize="none"
          autocomplete={type === 'password' ? 'new-password' : 'off'}
        />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export const Checkbox = ({
  name,
  isChecked,
  children,
}: Parent & { name: string; isChecked?: boolean }): VNode => (
  <label class="check">
    <input type="checkbox" name={name} defaultChecked={isChecked} />
    {children}
  </label>
);

export function Copyable({ label, value }: { label: string; value: string }): VNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  async function copy(): Promise<void> {
    input.current?.select();
    // Browsers offer no clipboard over plain HTTP. The text then stays selected, for copying by hand.
    await navigator.clipboard?.writeText(value).then(() => showStatus('Copied.'));
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="joined">
        <input id={id} ref={input} readOnly value={value} />
        <Button action={copy}>Copy</Button>
      </div>
    </div>
  );
}

export const ExternalLink = ({ href, children }: Parent & { href: string }): VNode => (
  <a href={href} target="_blank" rel="noopener">
    {children}
  </a>
);

export const Timestamp = ({ time }: { time: string }): VNode => (
  <time class="soft" dateTime={time}>
    {new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
  </time>
);

export function formatBytes(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB'][step]}`;
}

interface PagedProperties<Item> {
  path: string;
  limit: number;
  empty: string;
  /** The list loads again when this changes. */
  version?: unknown;
  children(item: Item, index: number, all: Item[]): ComponentChildren;
}

/** One of the API's lists, with a button that loads its next page. */
export function Paged<Item>({
  path,
  limit,
  empty,
  version,
  children: show,
}: PagedProperties<Item>): VNode | null {
  const [pages, setPages] = useState(1);
  const list = useLoaded(() => loadPages<Item>(path, limit, pages), [path, version, pages]);
  if (!list) return null;
  if (list.items.length === 0) return <p class="soft">{empty}</p>;
  return (
    <>
      <ul class="list">
        {list.items.map((item, index, all) => (
          <li key={JSON.stringify(item)}>{show(item, index, all)}</li>
        ))}
      </ul>
      {list.next && <Button action={async () => setPages(pages + 1)}>Show more</Button>}
    </>
  );
}

export async function loadPages<Item>(path: string, limit: number, count: number): Promise<ListPage<Item>> {
  const list: ListPage<Item> = { items: [], next: '' };
  for (let page = 0; page < count && list.next !== null; page++) {
    const query = new URLSearchParams({ limit: String(limit), ...(list.next && { cursor: list.next }) });
    const { items, next }: ListPage<Item> = await call('GET', `${path}?${query}`);
    Object.assign(list, { items: list.items.concat(items), next });
  }
  return list;
}

export function fileLink(
  site: string,
  path: string,
  { line, revision }: { line?: number; revision?: string } = {},
): string {
  const query = new URLSearchParams({ ...(line && { line: String(line) }), ...(revision && { revision }) });
  return `#/sites/${site}/files/${encodePath(path)}${query.size > 0 ? `?${query}` : ''}`;
}

/** Lists diagnostics with links to their files: in `revision` if it is given, and otherwise in the live one. */
export const Diagnostics = ({
  site,
  revision,
  items,
}: {
  site: string;
  revision?: string;
  items: DiagnosticJson[];
}): VNode => (
  <ul class="diagnostics">
    {items.map(({ severity, path, line, message }) => (
      <li key={path + line + message} class={severity}>
        <a
          href={fileLink(site, path, { line, revision })}
        >{`${path || 'The site'}${line ? `:${line}` : ''}`}</a>
        {` ${severity}: ${message}`}
      </li>
    ))}
  </ul>
);
