// Joins the panels. Each change reads the token at once, and then asks the worker for a verdict.
import {
  CLOCK,
  FORMATS,
  type Format,
  type Recognition,
  recognise,
  type Spelling,
  spellingsOf,
} from "@tokenport/inspector";
import { capitalise, describeRefusal, type Form, type Sample, setupOf } from "../form.js";
import { colourField, showContents, showWorking, tick, type View } from "./contents.js";
import { byId, fill, h, notice, progressBar } from "./dom.js";
import { Runner } from "./runner.js";
import { Samples } from "./samples.js";
import { SetupForm } from "./setup-form.js";
import { startSigning } from "./signing.js";
import { drawVerdict } from "./verdict.js";

const TYPING_PAUSE = 150;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

function readClock(form: SetupForm): number | undefined {
  try {
    return CLOCK.read?.(form.clock.get()?.text ?? "") as number;
  } catch {
    return undefined;
  }
}

/** Reads the token with the options as they stand, or without them while one is unreadable. */
async function read(
  spellings: Spelling[],
  form?: Form,
): Promise<{ recognition: Recognition; problem?: string }> {
  try {
    const setup = form && setupOf({ ...form, keys: [] }, "verify");
    return { recognition: await recognise(spellings, { now: Date.now(), options: setup?.options ?? {} }) };
  } catch (error) {
    if (!form) throw error;
    const format = FORMATS.find(({ name }) => name === form.format);
    return { ...(await read(spellings)), problem: describeRefusal((error as Error).message, format) };
  }
}

export function start(samples: Sample[], script: string): void {
  const scriptUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const verifier = new Runner(scriptUrl);
  const keyMaker = new Runner(scriptUrl);
  const form = new SetupForm();
  const field = byId<HTMLTextAreaElement>("token");
  const choice = byId<HTMLSelectElement>("format");
  const verdictBox = byId("verdict");
  let format: Format | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let changes = 0;

  const pending = (text: string): void =>
    fill(verdictBox, notice("plain", "No verdict yet", h("p", {}, text)));

  function useFormat(found: Format | undefined): void {
    // While a token is being edited, the options of its format stay.
    format = FORMATS.find(({ name }) => name === choice.value) ?? found ?? format;
    byId("automatic").textContent = format && choice.value === "" ? `Automatic: ${format.name}` : "Automatic";
    if (format) form.show(format);
    byId("payload-help").textContent = format?.payloadHelp ?? (format?.payload === "json" ? "JSON" : "Text");
    byId("generate-key").hidden = !format || form.readKeys().length > 0;
  }

  async function judge(view: View, format: Format, entered: Form): Promise<void> {
    const change = changes;
    try {
      // The verdict and the drawn lifetime go by one clock.
      const settings = { [CLOCK.name]: { text: new Date().toISOString() }, ...entered.settings };
      const input = { form: { ...entered, settings }, pasted: view.pasted };
      const verdict = await verifier.run("verify", input, (progress) => {
        fill(verdictBox, progressBar(progress));
        showWorking();
      });
      const { proof, expiredAt } = verdict;
      // A header may hold several tokens, so the one that verified is read again.
      const { recognition } = proof ? await read([{ ...proof.spelling, doubtful: false }], entered) : view;
      if (change !== changes) return;
      fill(verdictBox, ...drawVerdict(verdict, format));
      showContents({ ...view, recognition, standing: proof ?? "rejected", expiredAt });
      // A verdict holds only until the token runs out. Past that, a clock tolerance is keeping it valid.
      if (proof?.expiresAt !== undefined && view.clock === undefined) {
        const left = proof.expiresAt - Date.now();
        timer = setTimeout(refresh, left > -1000 ? Math.min(left + 1000, LONGEST_TIMEOUT) : 10_000);
      }
    } catch (error) {
      showContents(view);
      pending(capitalise(describeRefusal((error as Error).message, format)));
    }
  }

  async function refresh(): Promise<void> {
    const change = ++changes;
    const pasted = field.value;
    verifier.cancel();
    clearTimeout(timer);
    offered.update(pasted);
    colourField(pasted);
    const spellings = [...spellingsOf(pasted)];
    const { recognition } = await read(spellings);
    if (change !== changes) return;
    useFormat(recognition.candidates[0]?.format);
    const [chosen, entered] = [format, format && form.read(format)];
    const view: View = {
      ...(await read(spellings, entered)),
      pasted,
      format,
      clock: readClock(form),
      standing: "unchecked",
    };
    if (change !== changes) return;
    showContents(view);

    if (pasted === "") pending("Paste a token, and add its key.");
    else if (!chosen || !entered) pending("Choose a format, and add its key.");
    else if (
      entered.keys.length === 0 &&
      !chosen.settings.some(({ name, secret }) => secret && name in entered.settings)
    )
      pending("Add the key to check the signature.");
    else {
      pending("Checking…");
      timer = setTimeout(() => judge(view, chosen, entered), TYPING_PAUSE);
    }
  }

  function setToken(token: string): void {
    field.value = token;
    refresh();
  }

  /** A new token is not signed by the clock that came with a sample. */
  function readForSigning(): Form | undefined {
    const entered = format && form.read(format);
    if (offered.isClockLent()) delete entered?.settings[CLOCK.name];
    return entered;
  }

  const offered = new Samples(samples, form, (token) => {
    if (token !== undefined) choice.value = "";
    setToken(token ?? field.value);
  });
  startSigning(new Runner(scriptUrl), readForSigning, (token) => {
    setToken(token);
    field.focus();
  });
  choice.append(...FORMATS.map(({ name }) => h("option", {}, name)));
  field.addEventListener("input", refresh);
  byId("verify-panel").addEventListener("input", refresh);
  byId("add-key").addEventListener("click", () => form.addKey().focus());
  byId("generate-key").addEventListener("click", async () => {
    const text = format && (await keyMaker.run("generateKey", format.name));
    const second = format?.secondKey && { text: await keyMaker.run("generateKey", format.name) };
    // An RSA key takes a moment, in which the user may have typed one.
    if (text && form.readKeys().length === 0) form.setKeys([{ text, second }]).focus();
    refresh();
  });
  setInterval(tick, 1000);
  refresh();
}
