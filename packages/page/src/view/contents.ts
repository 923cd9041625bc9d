// Shows what a token holds: its format, its parts, its payload and its lifetime.
import { escapeControls } from "@tokenport/core-crypto";
import {
  type Candidate,
  type Format,
  type Named,
  type Part,
  type Recognition,
  show,
} from "@tokenport/inspector";
import { capitalise, inLabelTerms, labelOf } from "../form.js";
import { type ShownPayload, showPayload } from "../payload.js";
import type { Verdict } from "../worker/jobs.js";
import { byId, type Child, fill, h, type Tone } from "./dom.js";
import { drawLifetime, type Times } from "./lifetime.js";

export interface View {
  pasted: string;
  /** As much of it as the field shows. */
  shown: string;
  recognition: Recognition;
  /** The one of its readings to show. */
  candidate: Candidate | undefined;
  /** The format that the keys are for. */
  format: Format | undefined;
  /** Why the options could not be used for reading. */
  problem?: string | undefined;
  /** The time in the field Clock. */
  clock: number | undefined;
  verdict?: Verdict;
}

const MAX_COLOURED = 20_000;
const MAX_PAYLOAD = 100_000;

function partsOf(candidate: Candidate | undefined): Part[] {
  if (!candidate || candidate.kind) return [];
  const { token, damage = [] } = candidate.spelling;
  return typeof token === "string" && damage.every(({ repair }) => repair)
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

/** In a long text, the token may be out of sight. */
export function scrollToToken(): void {
  const mark = byId("backdrop").querySelector("span");
  if (mark)
    byId("backdrop")
      .closest(".token-box")
      ?.scrollTo(0, mark.offsetTop - mark.offsetHeight);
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

function standingOf(verdict: Verdict | undefined): [Tone, string] {
  if (!verdict) return ["warning", "Not verified"];
  if (verdict.cause === null) return ["good", "Verified"];
  return verdict.isAuthentic ? ["warning", "Authentic, but not valid"] : ["bad", "Rejected: do not trust it"];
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

function setHeading(name: string, text: string, standing?: [Tone, string]): void {
  const tag = standing && h("span", { class: `standing ${standing[0]}` }, standing[1]);
  const heading = h(
    "div",
    {},
    h("p", { class: "named" }, h("span", { class: "format" }, name), tag),
    h("p", { class: "note" }, text),
  );
  // A screen reader would read it out again at each key stroke.
  if (byId("heading").textContent !== heading.textContent) fill(byId("heading"), heading);
}

function factList(fields: Named): Child {
  const rows = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined
      ? []
      : [
          h("dt", {}, labelOf({ name: name.replace(/[A-Z]/g, "-$&").toLowerCase() })),
          h("dd", {}, show(value)),
        ],
  );
  return rows.length > 0 && h("dl", { class: "facts" }, ...rows);
}

function remarksOn({ recognition, candidate, verdict }: View): Child {
  const { removed = [], run } = (verdict?.proof ? verdict : candidate)?.spelling ?? {};
  const rivals = (
    verdict?.proof
      ? []
      : (recognition.tokens.find((readings) => readings.some((one) => one === candidate)) ?? [])
  )
    .filter((other) => other !== candidate)
    .map(({ format }) => format.name);
  const remarks = [
    run?.name !== undefined && `Found under the name “${run.name}”.`,
    removed.length > 0 && `Left aside: ${removed.join(", ")}.`,
    rivals.length > 0 && `It could also be ${rivals.join(" or ")}.`,
  ].filter(Boolean);
  return remarks.length > 0 && h("p", { class: "note" }, remarks.join(" "));
}

export function showContents(view: View): void {
  const { pasted, recognition, candidate, format, problem, clock, verdict } = view;
  const { proof, expiredAt } = verdict ?? {};
  const shown = candidate?.format ?? (proof && format);
  const parts = partsOf(candidate);
  colourField(view.shown, parts);
  redrawLifetime = undefined;
  if (!shown) {
    const { foreign } = recognition;
    if (pasted === "") setHeading("Nothing to read yet", "Reading a token needs no key.");
    else setHeading(foreign?.name ?? "Not recognised", "There is nothing here to read.");
    fill(byId("contents"));
    return;
  }

  if (candidate?.kind) setHeading(candidate.kind, "Not a token");
  else setHeading(shown.name, capitalise(shown.summary), standingOf(verdict));
  // A remark gives the name.
  const { payload, issuedAt, expiresAt, name: _, ...others } = candidate?.fields ?? {};
  const shownPayload =
    proof?.payload ?? (payload === undefined ? undefined : showPayload(payload, shown, others));
  const never = proof && proof.expiresAt === undefined ? "It never expires." : undefined;
  const note = verdict?.isAuthentic || candidate?.kind ? never : (problem ?? candidate?.note);
  const times = proof ?? { issuedAt, expiresAt: expiredAt ?? expiresAt };
  fill(
    byId("contents"),
    remarksOn(view),
    ...(shownPayload ? payloadBlock(shownPayload) : []),
    note !== undefined && h("p", { class: "note" }, inLabelTerms(note, shown)),
    ...((times.issuedAt ?? times.expiresAt) === undefined ? [] : lifetimeBlock(times, clock)),
    parts.length > 0 && h("h3", {}, "Parts"),
    parts.length > 0 && legend(parts),
    factList(others),
  );
}
