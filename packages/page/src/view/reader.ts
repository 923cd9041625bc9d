// Finds the tokens in the pasted text. A long text is searched in a worker, so that the page stays live.
import { spellingsOf } from "@tokenport/inspector";
import type { Form } from "../form.js";
import { type Read, read, unpack } from "../worker/reading.js";
import type { Runner } from "./runner.js";

/** Up to here, a search takes less time than starting a worker does. */
const LONGEST_READ_AT_ONCE = 20_000;

/** It remembers what it found, since a change of key does not change that. */
export class Reader {
  private pasted = "";
  private plain: Promise<Read> | undefined;
  private withSettings: { settings: string; read: Promise<Read> } | undefined;

  constructor(
    private readonly runner: Runner,
    private readonly onSlowStart: () => void,
  ) {}

  setText(pasted: string): void {
    this.runner.cancel();
    this.pasted = pasted;
    this.plain = undefined;
    this.withSettings = undefined;
  }

  /** Wait for the reading without a form before asking for one with it, which would cancel the first. */
  read(form?: Form): Promise<Read> {
    if (!form || Object.keys(form.settings).length === 0) {
      this.plain ??= this.search();
      return this.plain;
    }
    const settings = JSON.stringify([form.format, form.settings]);
    if (this.withSettings?.settings !== settings) this.withSettings = { settings, read: this.search(form) };
    return this.withSettings.read;
  }

  private async search(form?: Form): Promise<Read> {
    const { pasted } = this;
    if (pasted.length <= LONGEST_READ_AT_ONCE) return read([...spellingsOf(pasted)], form);
    this.onSlowStart();
    return unpack(await this.runner.run("read", { pasted, form }));
  }
}
