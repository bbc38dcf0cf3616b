// A pane of plain text.

const MAX_ENTRIES = 5000;
const MAX_CHARACTERS = 500_000;

export class Log {
  #element;
  #characters = 0;
  #scrolling = false;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
  }

  clear() {
    this.#element.replaceChildren();
    this.#characters = 0;
  }

  /**
   * Reports whether there is room for more. A pane with no limit would let a program freeze the page.
   * @param {string} text
   * @param {string} [className]
   */
  add(text, className = "") {
    const textContent = text.slice(0, MAX_CHARACTERS);
    this.#element.append(Object.assign(document.createElement("span"), { textContent, className }));
    this.#characters += textContent.length;
    return this.#characters < MAX_CHARACTERS && this.#element.childElementCount < MAX_ENTRIES;
  }

  /** Scrolls once for each frame, since that lays the page out. */
  scrollToEnd() {
    if (this.#scrolling) return;
    this.#scrolling = true;
    requestAnimationFrame(() => {
      this.#scrolling = false;
      this.#element.scrollTop = this.#element.scrollHeight;
    });
  }
}
