import type { Format, Setup } from "../format.js";
import { decodeIfText, readStandardInput } from "../input.js";
import { open } from "../instance.js";
import { findJsonFault } from "../json-fault.js";
import { readOrderedJson } from "../ordered-json.js";
import { print, printData, toJson } from "../output.js";
import { UsageError } from "../usage-error.js";

async function readPayload(type: Format["payload"], argument: string | undefined): Promise<unknown> {
  if (type === "bytes") return argument === undefined ? readStandardInput("payload") : Buffer.from(argument);
  const text = argument ?? decodeIfText(await readStandardInput("payload"))?.text.replace(/\r?\n$/, "");
  if (text === undefined) throw new UsageError("the payload is not text; brief and fst can carry bytes");
  const payload = type === "json" ? readOrderedJson(text) : text;
  if (payload === undefined)
    throw new UsageError(`the payload must be JSON, such as '{"id":"7"}': ${findJsonFault(text)}`);
  return payload;
}

export async function sign(setup: Setup, argument: string | undefined, json: boolean): Promise<number> {
  const instance = await open(setup);
  const payload = (): Promise<unknown> => readPayload(setup.format.payload, argument);
  const token = await (setup.format.sign?.(instance as never, payload, setup) ??
    instance.sign(await payload(), setup.sign));
  if (json) print(toJson({ token }));
  else printData(token);
  return 0;
}
