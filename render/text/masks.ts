/** Hides parts of a text from a pass over the rest. */
export class Masks {
  readonly #hidden: string[] = [];

  /** Returns a placeholder for `text`, delimited by Unicode noncharacters, which no document contains. */
  hide(text: string): string {
    return `\ufdd0${this.#hidden.push(text) - 1}\ufdd1`;
  }

  reveal(text: string): string {
    return text.replace(/\ufdd0(\d+)\ufdd1/g, (mask, index) => this.#hidden[index] ?? mask);
  }
}
