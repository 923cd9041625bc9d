import { FORMATS, open, payloadKind, type Setup, signWith, toJson } from "@tokenport/inspector";
import { decodeIfText, isCodePageText, notUnicode, readStandardInput } from "../input/files.js";
import { print, printData } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

async function readPayload(setup: Setup): Promise<string | Uint8Array> {
  const bytes = await readStandardInput("payload");
  if (payloadKind(setup) === "bytes") return bytes;
  const text = decodeIfText(bytes)?.text.replace(/\r?\n$/, "");
  if (text !== undefined) return text;
  if (isCodePageText(bytes)) throw notUnicode("the payload", bytes);
  const carriers = FORMATS.filter(({ payload }) => payload === "bytes").map(({ name }) => name);
  throw new UsageError(`the payload is not text; ${carriers.join(" and ")} can carry bytes`);
}

export async function sign(setup: Setup, argument: string | undefined, json: boolean): Promise<number> {
  const instance = await open(setup);
  const token = await signWith(instance, setup, argument ?? (await readPayload(setup)));
  if (json) print(toJson({ token }));
  else printData(token);
  return 0;
}
