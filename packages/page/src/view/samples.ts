// The tokens that Go made. One click shows a token as a stranger would see it, and a second adds its key.
import { formatNamed } from "@tokenport/inspector";
import type { Form, Sample } from "../form.js";
import { button, byId } from "./dom.js";
import type { SetupForm } from "./setup-form.js";

export class Samples {
  private readonly keyButton = byId("use-key");
  private readonly chips: HTMLElement[];
  /** The sample that is in the field Token. */
  private current: Sample | undefined;
  /** While a sample's key is filled in: how the keys then read, and what the user had typed before. */
  private lent: { keys: string; own: Form } | undefined;

  constructor(
    private readonly samples: Sample[],
    private readonly form: SetupForm,
    /** Called with the sample's token, or with none when only the form has changed. */
    onChange: (token?: string) => void,
  ) {
    this.chips = samples.map((sample) =>
      button(
        sample.form.format,
        () => {
          this.takeKeyBack();
          onChange(sample.token);
        },
        "chip",
      ),
    );
    byId("samples").append(...this.chips);
    this.keyButton.addEventListener("click", () => {
      if (this.isKeyLent()) this.takeKeyBack();
      else if (this.current) this.lendKey(this.current);
      onChange();
    });
  }

  /** A sample brings a clock at which it is valid. Nothing of the user's own may be judged or signed by it. */
  isClockLent(): boolean {
    return this.current !== undefined && this.form.clock.get()?.text === this.current.clock;
  }

  /** To be called whenever the token or the form has changed. */
  update(pasted: string): void {
    const sample = this.samples.find(({ token }) => token === pasted);
    if (sample !== this.current && (this.isClockLent() || !this.form.clock.get()))
      this.form.clock.set(sample && { text: sample.clock });
    this.current = sample;
    const isLent = this.isKeyLent();
    this.keyButton.hidden = !sample && !isLent;
    this.keyButton.textContent = `${isLent ? "Remove" : "Use"} the sample’s key`;
    this.keyButton.className = isLent ? "" : "primary";
    for (const [index, chip] of this.chips.entries())
      chip.setAttribute("aria-pressed", `${this.samples[index] === sample}`);
  }

  private isKeyLent(): boolean {
    return this.lent?.keys === JSON.stringify(this.form.readKeys());
  }

  private lendKey(sample: Sample): void {
    const format = formatNamed(sample.form.format);
    const own = this.form.read(format);
    this.form.write(format, sample.form);
    this.lent = { keys: JSON.stringify(this.form.readKeys()), own };
  }

  /** Puts back what the user had typed. A key that was typed over the sample's stays. */
  takeKeyBack(): void {
    if (this.lent && this.isKeyLent()) this.form.write(formatNamed(this.lent.own.format), this.lent.own);
    this.lent = undefined;
  }
}
