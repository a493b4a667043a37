import type { Emitter } from 'highlight.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
};
const SPECIAL = /[&<>"']/;
const openings = new Map<string, string>();

/** Writes the HTML that highlight.js would, as it goes. The library's own way builds a tree first, and is slower. */
export class SpanWriter implements Emitter {
  #html = '';
  #depth = 0;

  addText(text: string): void {
    this.#html += SPECIAL.test(text)
      ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string)
      : text;
  }

  startScope(scope: string): void {
    // `title.class.inherited` has the classes `hljs-title class_ inherited__`.
    if (!openings.has(scope))
      openings.set(
        scope,
        `<span class="hljs-${scope
          .split('.')
          .map((part, depth) => part + '_'.repeat(depth))
          .join(' ')}">`,
      );
    this.#html += openings.get(scope);
    this.#depth++;
  }

  endScope(): void {
    if (this.#depth === 0) return;
    this.#html += '</span>';
    this.#depth--;
  }

  openNode(scope: string): void {
    this.startScope(scope);
  }

  closeNode(): void {
    this.endScope();
  }

  __addSublanguage(inner: Emitter, name: string): void {
    this.#html += name ? `<span class="language-${name}">${inner.toHTML()}</span>` : inner.toHTML();
  }

  finalize(): void {
    while (this.#depth > 0) this.endScope();
  }

  toHTML(): string {
    return this.#html;
  }
}
