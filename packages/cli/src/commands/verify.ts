import { isSettled } from "@tokenport/core-crypto";
import type { Setup } from "../format.js";
import { check, open } from "../instance.js";
import { print, printData, remark, showTime, toJson } from "../output.js";
import { readSpellings, remarkOnRemoved } from "../spellings.js";

export async function verify(setup: Setup, argument: string | undefined, json: boolean): Promise<number> {
  const instance = await open(setup);
  const { result, spelling } = await check(instance, await readSpellings(argument), setup.verify);
  remarkOnRemoved(spelling.removed, "the token");
  const expiry = result.expiresAt === undefined ? "" : `; expiry ${showTime(result.expiresAt, setup.now())}`;

  if (json) print(toJson(result));
  else if (result.ok) {
    remark(`valid under key ${result.keyIndex}${expiry}`, "good");
    printData(setup.format.payload === "json" ? toJson(result.payload) : result.payload);
  } else {
    remark(`${result.code}: ${result.message}${expiry}`, "bad");
    if (!isSettled(result)) remark('Run it again with "explain" in place of "verify" to find the cause.');
  }
  return result.ok ? 0 : 1;
}
