// The field Token. A browser takes seconds to lay out each megabyte in a field, so a long text is kept beside it.
import { byId } from "./dom.js";

const LONGEST_SHOWN = 100_000;
const SHOWN_OF_LONGER = 5_000;

export class TokenField {
  private readonly element = byId<HTMLTextAreaElement>("token");
  /** The whole text, while the field shows only its start. */
  private long: string | undefined;

  constructor(private readonly onChange: () => void) {
    this.element.addEventListener("input", () => this.take(this.element.value));
    this.element.addEventListener("paste", (event) => {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      if (pasted.length <= LONGEST_SHOWN) return;
      event.preventDefault();
      const { value, selectionStart, selectionEnd } = this.element;
      this.take(this.long ? pasted : value.slice(0, selectionStart) + pasted + value.slice(selectionEnd));
    });
  }

  get value(): string {
    return this.long ?? this.element.value;
  }

  /** What the field itself holds. */
  get shown(): string {
    return this.element.value;
  }

  focus(): void {
    this.element.focus();
  }

  take(text: string): void {
    this.long = text.length > LONGEST_SHOWN ? text : undefined;
    const shown = this.long?.slice(0, SHOWN_OF_LONGER) ?? text;
    // Setting the same text again would move the cursor.
    if (this.element.value !== shown) this.element.value = shown;
    byId("long-text").hidden = !this.long;
    this.onChange();
  }
}
