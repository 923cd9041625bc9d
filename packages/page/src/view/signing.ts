// The panel that signs, with the format, keys and options under Verify.
import { formatNamed } from "@tokenport/inspector";
import { capitalise, describeRefusal, type Form } from "../form.js";
import { button, byId, copyable, fill, h, notice, progressBar } from "./dom.js";
import type { Runner } from "./runner.js";

export function editPayload(payload: string): void {
  const field = byId<HTMLTextAreaElement>("sign-payload");
  field.value = payload;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.rows = Math.min(payload.split("\n").length + 1, 16);
  field.setSelectionRange(0, 0);
  field.focus();
}

export function startSigning(
  runner: Runner,
  readForm: () => Form | undefined,
  inspect: (token: string) => void,
): void {
  const output = byId("signed");
  const refuse = (text: string): void => fill(output, notice("bad", "Not signed", h("p", {}, text)));

  byId("sign").addEventListener("click", async () => {
    const form = readForm();
    if (!form) return refuse("Choose a format under Verify first.");
    const input = { form, payload: byId<HTMLTextAreaElement>("sign-payload").value };
    fill(output);
    try {
      const token = await runner.run("sign", input, (progress) => fill(output, progressBar(progress)));
      fill(
        output,
        copyable(
          `Signed as ${form.format}`,
          token,
          button("Inspect", () => inspect(token)),
        ),
      );
    } catch (error) {
      refuse(capitalise(describeRefusal((error as Error).message, formatNamed(form.format))));
    }
  });

  // A token that was made from other input must not stay on show.
  for (const id of ["verify-panel", "sign-panel"]) {
    byId(id).addEventListener("input", () => {
      runner.cancel();
      fill(output);
    });
  }
}
