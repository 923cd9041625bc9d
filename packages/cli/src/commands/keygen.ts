import { randomBytes } from "node:crypto";
import { isBytes, toHex } from "@tokenport/core-crypto";
import type { Format } from "../format.js";
import { print, toJson } from "../output.js";
import { UsageError } from "../usage-error.js";

export async function keygen(
  format: Format,
  { hex, json }: { hex?: boolean; json?: boolean },
): Promise<number> {
  const key = await (await format.load()).generateKey();
  if (!isBytes(key)) {
    if (hex) throw new UsageError("this format's key is JSON, so --hex does not apply");
    print(toJson(json ? { keys: [key] } : key));
    return 0;
  }
  // Text of the key's length, so that nobody has to decode it: not this command, the library or Go.
  const text = randomBytes(key.length).toString("base64url").slice(0, key.length);
  print(json ? toJson({ keys: [hex ? key : text] }) : hex ? toHex(key) : text);
  return 0;
}
