// Typed JSON for a person to read, much as Go would spell it: {"id": uint(7), "tags": []string{"a"}}.
import { escapeControls, isBytes, isRecord, toHex } from "@tokenport/core-crypto";
import { toJson } from "../../text/show.js";
import { tagOf } from "./typed-json.js";

const MAX_INLINE = 48;
/** Or deep nesting would make the text grow by its square. */
const MAX_INDENTS = 20;

export function toGoSyntax(payload: unknown, isIndented: boolean): string {
  function group(items: string[], depth: number, [open, close] = ["{", "}"]): string {
    const inline = items.join(", ");
    if (!isIndented || depth > MAX_INDENTS || inline.length <= MAX_INLINE) return open + inline + close;
    const indent = "  ".repeat(depth);
    return `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
  }

  function write(json: unknown, depth: number): string {
    const inner = (item: unknown): string => write(item, depth + 1);
    const pairs = (entries: unknown[][]): string =>
      group(
        entries.map((entry) => entry.map(inner).join(": ")),
        depth,
      );
    if (isBytes(json)) return json.length > 0 ? `0x${toHex(json)}` : "[]";
    if (Array.isArray(json)) return group(json.map(inner), depth, ["[", "]"]);
    if (!isRecord(json)) return json === null ? "nil" : toJson(json);
    const [tag, content] = tagOf(json);
    if (tag === undefined) return pairs(Object.entries(json));
    if (tag === "$map") return pairs(content as unknown[][]);
    if (tag !== "$go") return `${content}`.replace(".000Z", "Z");
    const [type, value] = content as [string, unknown];
    const text = Array.isArray(value) ? group(value.map(inner), depth) : write(value, depth);
    return escapeControls(type) + (text.startsWith("{") ? text : `(${text})`);
  }
  return write(payload, 0);
}
