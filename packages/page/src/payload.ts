import { escapeControls, isBytes, toHex } from "@tokenport/core-crypto";
import { asText, type Format, type Named, toIndentedJson } from "@tokenport/inspector";

export interface ShownPayload {
  text: string;
  /** How it is shown, such as "JSON". */
  as: string;
}

/** Characters that would hide or reorder what is around them are escaped. Line breaks stay. */
const visible = (text: string): string => text.split("\n").map(escapeControls).join("\n");

/** `known` is the options, or the fields that the token shows. */
export function showPayload(payload: unknown, format: Format, known: Named): ShownPayload {
  const own = format.display?.(payload, known, true);
  if (own) return own;
  if (isBytes(payload)) {
    const [text, size] = [asText(payload), `${payload.length} byte${payload.length === 1 ? "" : "s"}`];
    return text === undefined
      ? { text: toHex(payload), as: `${size}, in hex` }
      : { text: visible(text), as: `${size}, as text` };
  }
  if (typeof payload === "string" && format.payload !== "json") return { text: visible(payload), as: "text" };
  return { text: toIndentedJson(payload), as: "JSON" };
}
