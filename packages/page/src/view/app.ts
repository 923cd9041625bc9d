// Joins the panels. Each change reads the token, and then asks the worker for a verdict.
import {
  type Candidate,
  CLOCK,
  FORMATS,
  type Format,
  likeliestOf,
  MAX_TEXT_LENGTH,
  overlap,
  type Recognition,
  type Spelling,
  TOO_LONG_TO_SEARCH,
} from "@tokenport/inspector";
import { capitalise, describeRefusal, type Form, type Sample } from "../form.js";
import type { Verdict } from "../worker/jobs.js";
import { read } from "../worker/reading.js";
import { colourField, scrollToToken, showContents, tick, type View } from "./contents.js";
import { byId, h, notice, progressBar } from "./dom.js";
import { showFound } from "./found.js";
import { Reader } from "./reader.js";
import { Runner } from "./runner.js";
import { Samples } from "./samples.js";
import { SetupForm } from "./setup-form.js";
import { editPayload, startSigning } from "./signing.js";
import { TokenField } from "./token-field.js";
import { showNotice, showUnverified, showVerdict } from "./verdict.js";

const TYPING_PAUSE = 150;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

function readClock(form: SetupForm): number | undefined {
  try {
    return CLOCK.read?.(form.clock.get()?.text ?? "") as number;
  } catch {
    return undefined;
  }
}

/** The reading to show: of the chosen token if there is one, and as the format if it can be. */
function pick({ tokens, related }: Recognition, format?: Format, chosen?: Spelling): Candidate | undefined {
  const all = [...tokens.flat(), ...related].filter(({ spelling }) => !chosen || overlap(spelling, chosen));
  return (
    all.find((candidate) => candidate.format === format && !candidate.kind) ??
    likeliestOf(all.filter(({ kind }) => !kind)) ??
    all[0]
  );
}

export function start(samples: Sample[], script: string): void {
  const scriptUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const verifier = new Runner(scriptUrl);
  const keyMaker = new Runner(scriptUrl);
  const form = new SetupForm();
  const field = new TokenField(refresh);
  const reader = new Reader(new Runner(scriptUrl), () =>
    showWaiting(progressBar({ text: "Searching the text" })),
  );
  const choice = byId<HTMLSelectElement>("format");
  let format: Format | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let changes = 0;

  /** The text as it was last read, and the one of its tokens that the user has chosen. */
  let last: { pasted: string; chosen?: Spelling } = { pasted: "" };

  /** Nothing that was found in an earlier text may stay on show. */
  function showWaiting(status: HTMLElement): void {
    const recognition = { tokens: [], related: [] };
    show({ pasted: "", shown: field.shown, recognition, candidate: undefined, format, clock: undefined });
    showNotice(status);
  }

  function show(view: View): void {
    showContents(view);
    showFound(view.recognition, view.candidate, (chosen) => {
      last.chosen = chosen;
      refresh().then(scrollToToken);
    });
  }

  function useFormat(found: Format | undefined): void {
    // While a token is being edited, the options of its format stay.
    format = FORMATS.find(({ name }) => name === choice.value) ?? found ?? format;
    byId("automatic").textContent = format && choice.value === "" ? `Automatic: ${format.name}` : "Automatic";
    if (format) form.show(format);
    byId("payload-help").textContent = format?.payloadHelp ?? (format?.payload === "json" ? "JSON" : "Text");
    byId("generate-key").hidden = !format;
  }

  /** Fills in what is needed to sign this token again, so that an edit does not lift its expiry. */
  function edit(
    payload: string,
    format: Format,
    { foundName }: Verdict,
    candidate: Candidate | undefined,
  ): void {
    const { nameOption, keepExpiry } = format;
    form.fillIn(format, {
      ...(candidate && keepExpiry?.(candidate.fields)),
      ...(nameOption && foundName !== undefined && { [nameOption]: foundName }),
    });
    editPayload(payload);
  }

  async function judge(view: View, format: Format, entered: Form): Promise<void> {
    const change = changes;
    try {
      // The verdict and the drawn lifetime go by one clock.
      const settings = { [CLOCK.name]: { text: new Date().toISOString() }, ...entered.settings };
      const input = { form: { ...entered, settings }, pasted: view.pasted, chosen: last.chosen };
      const verdict = await verifier.run("verify", input, (progress) => showNotice(progressBar(progress)));
      const { proof, spelling, isAuthentic } = verdict;
      // What was verified is read again by itself, and shown only as the format that verified it.
      const candidate =
        isAuthentic && spelling
          ? (await read([spelling], entered)).recognition.tokens.flat().find((one) => one.format === format)
          : (spelling && pick(view.recognition, format, spelling)) || view.candidate;
      if (change !== changes) return;
      showVerdict(verdict, format, (payload) => edit(payload, format, verdict, candidate));
      show({ ...view, candidate, verdict });
      // A verdict holds only until the token runs out. Past that, a clock tolerance is keeping it valid.
      if (verdict.cause === null && proof?.expiresAt !== undefined && view.clock === undefined) {
        const left = proof.expiresAt - Date.now();
        timer = setTimeout(refresh, left > -1000 ? Math.min(left + 1000, LONGEST_TIMEOUT) : 10_000);
      }
    } catch (error) {
      const refusal = capitalise(describeRefusal((error as Error).message, format));
      showNotice(notice("plain", "No verdict yet", h("p", {}, refusal)));
    }
  }

  async function refresh(): Promise<void> {
    const change = ++changes;
    const pasted = field.value;
    const isPaste = Math.abs(pasted.length - last.pasted.length) > 1;
    if (pasted !== last.pasted) {
      last = { pasted };
      reader.setText(pasted);
    }
    verifier.cancel();
    clearTimeout(timer);
    offered.update(pasted);
    colourField(field.shown);
    if (pasted.length > MAX_TEXT_LENGTH)
      return showWaiting(notice("bad", "Too long", h("p", {}, TOO_LONG_TO_SEARCH)));
    const { recognition } = await reader.read();
    if (change !== changes) return;
    const first = pick(recognition, undefined, last.chosen);
    useFormat(first?.format);
    form.showFolded();
    const [keyed, entered] = [format, format && form.read(format)];
    const reading = await reader.read(entered);
    if (change !== changes) return;
    const candidate = pick(reading.recognition, format, last.chosen);
    const view: View = { ...reading, candidate, pasted, shown: field.shown, format, clock: readClock(form) };
    show(view);
    if (isPaste) scrollToToken();

    if (pasted === "") showUnverified(view, "Paste a token, and add its key.");
    else if (!keyed || !entered || (candidate?.kind && candidate.format !== keyed))
      showUnverified(view, "Choose a format, and add its key.");
    else if (
      entered.keys.length === 0 &&
      !keyed.settings.some(({ name, secret }) => secret && name in entered.settings)
    )
      showUnverified(view, "Add the key to check the signature.");
    else {
      showUnverified(view, "Checking…");
      timer = setTimeout(() => judge(view, keyed, entered), TYPING_PAUSE);
    }
  }

  /** A new token is not signed by the clock that came with a sample. */
  function readForSigning(): Form | undefined {
    const entered = format && form.read(format);
    if (offered.isClockLent()) delete entered?.settings[CLOCK.name];
    return entered;
  }

  const offered = new Samples(samples, form, (token) => {
    if (token !== undefined) choice.value = "";
    field.take(token ?? field.value);
  });
  startSigning(new Runner(scriptUrl), readForSigning, (token) => {
    field.take(token);
    field.focus();
  });
  choice.append(...FORMATS.map(({ name }) => h("option", {}, name)));
  byId("verify-panel").addEventListener("input", refresh);
  byId("add-key").addEventListener("click", () => form.addKey().focus());
  byId("generate-key").addEventListener("click", async () => {
    const text = format && (await keyMaker.run("generateKey", format.name));
    const second = format?.secondKey && { text: await keyMaker.run("generateKey", format.name) };
    offered.takeKeyBack();
    // The new key signs. Those that were there stay as older keys, so that none is lost.
    if (text) form.setKeys([{ text, second }, ...form.readKeys()]).focus();
    refresh();
  });
  setInterval(tick, 1000);
  refresh();
}
