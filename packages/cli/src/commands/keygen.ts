import { isBytes, toHex } from "@tokenport/core-crypto";
import { type Format, generateKey, type Setup, toJson } from "@tokenport/inspector";
import { needKeys } from "../flags/setup.js";
import { print } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

interface KeygenFlags {
  hex?: boolean;
  json?: boolean;
}

const NOT_HEX = "this format's key is JSON, so --hex does not apply";

export async function keygen(format: Format, { hex, json }: KeygenFlags): Promise<number> {
  const key = await generateKey(format, hex ? "bytes" : "text");
  if (hex && !isBytes(key)) throw new UsageError(NOT_HEX);
  if (json && format.secondKey)
    print(toJson({ keys: [format.secondKey.pair(key, await generateKey(format, hex ? "bytes" : "text"))] }));
  else if (json) print(toJson({ keys: [key] }));
  else print(isBytes(key) ? toHex(key) : typeof key === "string" ? key : toJson(key));
  return 0;
}

export async function deriveKeys(setup: Setup, { hex, json }: KeygenFlags): Promise<number> {
  if (hex) throw new UsageError(NOT_HEX);
  const keys = (await setup.format.derive?.(await setup.format.load(), setup)) ?? [];
  needKeys(keys);
  // The other options stay, since this config is to replace the one that was read.
  print(...(json ? [toJson({ ...setup.options, keys })] : keys.map(toJson)));
  return 0;
}
