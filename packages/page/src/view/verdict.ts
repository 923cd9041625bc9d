import { escapeControls } from "@tokenport/core-crypto";
import { type Format, NOT_A_TOKEN, warningsOf } from "@tokenport/inspector";
import { describeRefusal, inPageTerms } from "../form.js";
import type { Verdict } from "../worker/jobs.js";
import type { View } from "./contents.js";
import { button, byId, copyable, fill, h, notice, type Tone } from "./dom.js";

const paragraph = (text: string): HTMLElement => h("p", {}, escapeControls(text));

export function showNotice(element: HTMLElement): void {
  // A screen reader would read it out again at each key stroke.
  if (byId("verdict").textContent !== element.textContent) fill(byId("verdict"), element);
  fill(byId("set-up"));
}

/** What can be said without a key. `next` is what a verdict still needs. */
export function showUnverified({ pasted, candidate, recognition: { foreign } }: View, next: string): void {
  if (candidate?.kind) showNotice(notice("plain", "Not a token", paragraph(candidate.note ?? "")));
  else if (candidate) {
    const warnings = warningsOf(candidate).map(paragraph);
    const title = candidate.spelling.damage ? "Damaged, and not verified" : "Not verified";
    const text = `Anyone could have written this ${candidate.format.name} token. ${next}`;
    showNotice(notice("warning", title, ...warnings, paragraph(text)));
  } else if (pasted === "") showNotice(notice("plain", "No verdict yet", paragraph(next)));
  else {
    const text = foreign?.message ?? "This fits none of the formats. Was it cut short?";
    showNotice(notice("plain", "Not recognised", paragraph(text), !foreign && paragraph(next)));
  }
}

function headline({ cause, likely, isAuthentic }: Verdict): [Tone, string] {
  if (cause === null) return ["good", "Valid"];
  if (cause === NOT_A_TOKEN) return ["plain", "Not a token"];
  if (isAuthentic)
    return ["warning", `Authentic, but ${cause.replace(/^wrong-/, "of another ").replaceAll("-", " ")}`];
  if (likely) return ["bad", `Rejected: probably ${likely}`];
  return ["bad", cause === "unknown" ? "Rejected, and no guess found the cause" : `Rejected: ${cause}`];
}

export function showVerdict(verdict: Verdict, format: Format, edit: (payload: string) => void): void {
  const { cause, detail, tried = [], typeScript, isCorrected, proof, editable } = verdict;
  const advice = inPageTerms(verdict.advice ?? "", format);
  const key = proof?.keyIndex ? `key ${proof.keyIndex + 1}, which is not the one that signs` : "the key";
  const reword = (line: string): string =>
    line.startsWith("The set-up is refused") ? describeRefusal(line, format) : inPageTerms(line, format);
  const [symptom = "", ...rest] = detail.map(reword);
  const lines =
    cause === null
      ? [`The signature matches ${key}.`, ...rest]
      : proof
        ? [`It was signed with ${key}. ${symptom.replace("As given, it", "It")}`, advice]
        : [[symptom, ...rest].join(" "), advice];
  const attempts = tried.map((line) => h("li", {}, escapeControls(inPageTerms(line, format))));
  showNotice(
    notice(
      ...headline(verdict),
      ...lines.filter(Boolean).map(paragraph),
      attempts.length > 0 &&
        h("details", {}, h("summary", {}, "Tried, one at a time"), h("ul", {}, ...attempts)),
    ),
  );
  const title = isCorrected ? "The corrected set-up in TypeScript" : "This set-up in TypeScript";
  fill(
    byId("set-up"),
    typeScript ? copyable(title, typeScript) : undefined,
    editable !== undefined &&
      h(
        "div",
        {},
        button("Edit the payload", () => edit(editable), "link"),
      ),
  );
}
