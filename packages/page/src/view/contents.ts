// Shows what a token holds: its format, its parts, its payload and its lifetime.
import { escapeControls } from "@tokenport/core-crypto";
import {
  type Candidate,
  type Format,
  type Part,
  type Recognition,
  show,
  warningsOf,
} from "@tokenport/inspector";
import { capitalise, inLabelTerms, labelOf } from "../form.js";
import { type ShownPayload, showPayload } from "../payload.js";
import type { Proof } from "../worker/jobs.js";
import { byId, type Child, fill, h } from "./dom.js";
import { drawLifetime, type Times } from "./lifetime.js";

export interface View {
  pasted: string;
  recognition: Recognition;
  /** The format that the keys are for. */
  format: Format | undefined;
  /** Why the options could not be used for reading. */
  problem?: string | undefined;
  /** The time in the field Clock. */
  clock: number | undefined;
  standing: "unchecked" | "rejected" | Proof;
  expiredAt?: number | undefined;
}

const MAX_COLOURED = 20_000;
const MAX_PAYLOAD = 100_000;

function partsOf(candidate: Candidate | undefined): Part[] {
  const token = candidate?.spelling.token;
  return candidate && typeof token === "string"
    ? candidate.format.parts(token, candidate).filter(({ text }) => text !== "")
    : [];
}

/** Colours the token where it stands, by way of a copy of the field's text that lies behind it. */
export function colourField(pasted: string, parts: Part[] = []): void {
  const token = parts.map(({ text }) => text).join("");
  const at = pasted.length > MAX_COLOURED ? -1 : pasted.lastIndexOf(token);
  const marks = parts.map(({ kind, text }) => h("span", { class: kind }, text));
  // The space keeps a last, empty line.
  if (at < 0) fill(byId("backdrop"), `${pasted.slice(0, MAX_COLOURED)} `);
  else fill(byId("backdrop"), pasted.slice(0, at), ...marks, `${pasted.slice(at + token.length)} `);
}

function legend(parts: Part[]): HTMLElement {
  const shorten = (text: string): string =>
    text.length > 64 ? `${text.slice(0, 36)}…${text.slice(-12)}` : text;
  const rows = parts
    .filter(({ kind }) => kind !== "mark")
    .map(({ kind, text, name, meaning }) =>
      h(
        "li",
        {},
        h("div", {}, h("code", { class: kind }, escapeControls(shorten(text)))),
        h("div", {}, h("b", {}, capitalise(name)), h("small", {}, meaning)),
      ),
    );
  return h("ul", { class: "parts" }, ...rows);
}

function payloadBlock({ text, as }: ShownPayload): Child[] {
  return [
    h("h3", {}, "Payload ", h("small", {}, text === "" ? "empty" : as)),
    text !== "" && h("pre", { id: "payload", tabindex: "0" }, text.slice(0, MAX_PAYLOAD)),
    text.length > MAX_PAYLOAD && h("p", { class: "note" }, "Only its start is shown."),
  ];
}

function standingLine(standing: View["standing"]): HTMLElement {
  const [tone, title, text] =
    standing === "unchecked"
      ? ["warning", "Not verified.", "Anyone could have written this token."]
      : standing === "rejected"
        ? ["bad", "Rejected.", "Do not trust what it holds. The reason is under Verify."]
        : ["good", "Verified.", "It was signed with your key, and is in date."];
  return h("p", { class: `standing ${tone}` }, h("b", {}, title), ` ${text}`);
}

/** Shows near the top that slow work is going on, since the verdict may be out of sight. */
export function showWorking(): void {
  const line = byId("heading").querySelector(".standing");
  if (line && !line.querySelector("progress")) line.append(h("progress", { "aria-label": "Checking" }));
}

let redrawLifetime: (() => void) | undefined;

/** Moves now along. */
export function tick(): void {
  // New text would end a selection that is being made in it.
  if (getSelection()?.isCollapsed !== false) redrawLifetime?.();
}

function lifetimeBlock(times: Times, clock: number | undefined): Child[] {
  const holder = h("div");
  const draw = (): void => fill(holder, drawLifetime(times, clock ?? Date.now(), clock !== undefined));
  draw();
  if (clock === undefined) redrawLifetime = draw;
  return [h("h3", {}, "Lifetime"), holder];
}

function setHeading(name: string, text: string, standing?: HTMLElement): void {
  const heading = h("div", {}, h("p", { class: "format" }, name), h("p", { class: "note" }, text), standing);
  // A screen reader would read it out again at each key stroke.
  byId("heading").querySelector("progress")?.remove();
  if (byId("heading").textContent !== heading.textContent) fill(byId("heading"), heading);
}

export function showContents({
  pasted,
  recognition,
  format,
  problem,
  clock,
  standing,
  expiredAt,
}: View): void {
  const { candidates, foreign } = recognition;
  const proof = typeof standing === "object" ? standing : undefined;
  // What was verified is shown only as the format that verified it.
  const candidate =
    candidates.find((candidate) => candidate.format === format) ?? (proof ? undefined : candidates[0]);
  const shown = candidate?.format ?? (proof && format);
  const parts = partsOf(candidate);
  colourField(pasted, parts);
  redrawLifetime = undefined;
  if (!shown) {
    if (pasted === "")
      setHeading(
        "Nothing to read yet",
        "Paste a token above, or try one that Go made. Reading needs no key.",
      );
    else if (foreign) setHeading(foreign.name, foreign.message);
    else setHeading("Not recognised", "This fits none of the formats. Was it cut short?");
    fill(byId("contents"));
    return;
  }

  setHeading(shown.name, capitalise(shown.summary), standingLine(standing));
  const { payload, issuedAt, expiresAt, ...others } = candidate?.fields ?? {};
  // A remark gives the cookie's name.
  const facts = Object.entries(others).filter(([name, value]) => value !== undefined && name !== "name");
  const { removed = [], cookieName } = (proof ?? candidate)?.spelling ?? {};
  const rivals = proof
    ? []
    : candidates.filter((other) => other !== candidate).map(({ format }) => format.name);
  const remarks = [
    removed.length > 0 && `Left aside: ${removed.join(", ")}.`,
    cookieName !== undefined && `This is the cookie ${cookieName}.`,
    ...(candidate ? warningsOf(candidate) : []),
    rivals.length > 0 && `It could also be ${rivals.join(" or ")}.`,
  ];
  const shownPayload =
    proof?.payload ?? (payload === undefined ? undefined : showPayload(payload, shown, others));
  const note = proof || expiredAt !== undefined ? undefined : (problem ?? candidate?.note);
  const times = proof ?? { issuedAt, expiresAt: expiredAt ?? expiresAt };
  fill(
    byId("contents"),
    ...remarks.map((remark) => remark && h("p", { class: "note" }, remark)),
    parts.length > 0 && h("h3", {}, "Parts"),
    parts.length > 0 && legend(parts),
    facts.length > 0 &&
      h(
        "dl",
        { class: "facts" },
        ...facts.flatMap(([name, value]) => [
          h("dt", {}, labelOf({ name: name.replace(/[A-Z]/g, "-$&").toLowerCase() })),
          h("dd", {}, show(value)),
        ]),
      ),
    ...(shownPayload ? payloadBlock(shownPayload) : []),
    ...((times.issuedAt ?? times.expiresAt) === undefined ? [] : lifetimeBlock(times, clock)),
    note !== undefined && h("p", { class: "note" }, inLabelTerms(note, shown)),
    note === undefined &&
      proof !== undefined &&
      proof.expiresAt === undefined &&
      h("p", { class: "note" }, "It never expires."),
  );
}
