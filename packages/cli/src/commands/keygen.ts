import { isBytes, toHex } from "@tokenport/core-crypto";
import { type Format, generateKey, toJson } from "@tokenport/inspector";
import { print } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

export async function keygen(
  format: Format,
  { hex, json }: { hex?: boolean; json?: boolean },
): Promise<number> {
  const key = await generateKey(format, hex ? "bytes" : "text");
  if (hex && !isBytes(key)) throw new UsageError("this format's key is JSON, so --hex does not apply");
  if (json) print(toJson({ keys: [key] }));
  else print(isBytes(key) ? toHex(key) : typeof key === "string" ? key : toJson(key));
  return 0;
}
