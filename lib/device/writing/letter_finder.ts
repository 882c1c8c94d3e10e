import type { Point } from "@/lib/sheet/path.ts";

/** A range inside a form field. It is new, and not yet in the DOM's types. */
interface ValueRange {
  getBoundingClientRect(): DOMRect;
  disconnect?(): void;
}
type Textarea = HTMLTextAreaElement & {
  createValueRange?(start: number, end: number): ValueRange;
};

/** Finds where on the sheet a place in the text is. */
export class LetterFinder {
  readonly #textarea: Textarea;
  /** An unseen copy of the text, for browsers without value ranges. */
  readonly #mirror: HTMLElement;
  #mirrored = "";

  constructor(textarea: Textarea, mirror: HTMLElement) {
    this.#textarea = textarea;
    this.#mirror = mirror;
  }

  /** The caret's place at `offset`, from the textarea's top left corner. */
  find(offset: number): Point {
    // A shot can be scored after its text has gone, and a range past the end throws.
    offset = Math.min(offset, this.#textarea.textLength);
    const box = this.#textarea.getBoundingClientRect();
    const rect = this.#fromValueRange(offset) ?? this.#fromMirror(offset);
    return [rect.left - box.left, rect.top + rect.height / 2 - box.top];
  }

  forget(): void {
    this.#mirrored = "";
    this.#mirror.replaceChildren();
  }

  #fromValueRange(offset: number): DOMRect | undefined {
    const range = this.#textarea.createValueRange?.(offset, offset);
    const rect = range?.getBoundingClientRect();
    range?.disconnect?.();
    // An empty line has no rectangle.
    return rect?.height ? rect : undefined;
  }

  #fromMirror(offset: number): DOMRect {
    this.#refreshMirror();
    let paragraph = this.#mirror.firstChild!;
    while (paragraph.nextSibling && offset >= paragraph.textContent!.length) {
      offset -= paragraph.textContent!.length;
      paragraph = paragraph.nextSibling;
    }
    const start = Math.min(offset, paragraph.textContent!.length - 1);
    const range = new Range();
    range.setStart(paragraph.firstChild!, start);
    range.setEnd(paragraph.firstChild!, start + 1);
    return range.getBoundingClientRect();
  }

  /** One block a paragraph, so only the ones that changed are laid out again. */
  #refreshMirror(): void {
    const text = this.#textarea.value;
    if (text === this.#mirrored && this.#mirror.firstChild) return;
    this.#mirrored = text;
    const blocks = this.#mirror.children;
    const paragraphs = text.split("\n");
    paragraphs.forEach((paragraph, i) => {
      const block = blocks[i] ??
        this.#mirror.appendChild(document.createElement("div"));
      // The zero-width space stands for the line break, and can be measured.
      const content = paragraph + "\u200b";
      if (block.textContent !== content) block.textContent = content;
    });
    while (blocks.length > paragraphs.length) this.#mirror.lastChild!.remove();
  }
}
