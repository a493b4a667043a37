/** Hides parts of a text from a pass over the rest. */
export class Masks {
  readonly #hidden: string[] = [];

  /** A stand-in for `text`. It begins and ends in noncharacters, which no document has a use for. */
  hide(text: string): string {
    return `\ufdd0${this.#hidden.push(text) - 1}\ufdd1`;
  }

  reveal(text: string): string {
    return text.replace(/\ufdd0(\d+)\ufdd1/g, (mask, index) => this.#hidden[index] ?? mask);
  }
}
