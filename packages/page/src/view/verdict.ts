import { escapeControls } from "@tokenport/core-crypto";
import type { Format } from "@tokenport/inspector";
import { describeRefusal } from "../form.js";
import type { Verdict } from "../worker/jobs.js";
import { button, byId, type Child, copyable, h, notice } from "./dom.js";

function edit(payload: string): void {
  const field = byId<HTMLTextAreaElement>("sign-payload");
  field.value = payload;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.rows = Math.min(payload.split("\n").length + 1, 16);
  field.setSelectionRange(0, 0);
  field.focus();
}

export function drawVerdict(
  { cause, detail, advice, tried, typeScript, asItStands, proof, editable }: Verdict,
  format: Format,
): Child[] {
  const code =
    typeScript === undefined
      ? copyable("This set-up in TypeScript", asItStands)
      : copyable("The corrected set-up in TypeScript", typeScript);
  if (proof) {
    const key =
      proof.keyIndex === 0 ? "the key" : `key ${proof.keyIndex + 1}, which is not the one that signs`;
    return [
      notice("good", "Valid", h("p", {}, `The signature matches ${key}.`)),
      code,
      editable !== undefined &&
        h(
          "div",
          {},
          button("Edit the payload", () => edit(editable), "link"),
        ),
    ];
  }
  const reword = (line: string): string =>
    line.startsWith("The set-up is refused") ? describeRefusal(line, format) : line;
  const lines = [...detail, ...(advice ? [advice] : [])].map((line) =>
    h("p", {}, escapeControls(reword(line))),
  );
  const attempts = tried?.map((line) => h("li", {}, escapeControls(line))) ?? [];
  return [
    notice(
      "bad",
      cause === "unknown" ? "Rejected, and no guess found the cause" : `Rejected: ${cause}`,
      ...lines,
      attempts.length > 0 &&
        h("details", {}, h("summary", {}, "Tried, one at a time"), h("ul", {}, ...attempts)),
    ),
    code,
  ];
}
