import { isSettled } from "@tokenport/core-crypto";
import { check, lineOf, open, payloadKind, type Setup, showTime, toJson } from "@tokenport/inspector";
import { readSpellings } from "../input/token.js";
import { findingOf, print, printData, remark, remarkOnFinding } from "../output/terminal.js";

export async function verify(
  setup: Setup,
  argument: string | undefined,
  json: boolean,
  isExact: boolean,
): Promise<number> {
  const instance = await open(setup);
  const { result, spelling, isOneOfSeveral } = await check(
    instance,
    setup,
    await readSpellings(argument, isExact, setup.options.maxTokenLength),
  );
  remarkOnFinding(spelling);
  if (isOneOfSeveral)
    remark(
      `The text holds several tokens, and this is about one that is not valid, on line ${lineOf(spelling)}.`,
    );
  const caution = result.ok && setup.format.cautionOn?.(result.payload);
  if (caution) remark(caution, "warning");
  const expiry = result.expiresAt === undefined ? "" : `; expiry ${showTime(result.expiresAt, setup.now())}`;

  if (json) print(toJson({ ...result, ...findingOf(spelling) }));
  else if (result.ok) {
    remark(`valid under key ${result.keyIndex}${expiry}`, "good");
    printData(payloadKind(setup) === "json" ? toJson(result.payload) : result.payload);
  } else {
    remark(`${result.code}: ${result.message}${expiry}`, "bad");
    if (!isSettled(result)) remark('Run it again with "explain" in place of "verify" to find the cause.');
  }
  return result.ok ? 0 : 1;
}
