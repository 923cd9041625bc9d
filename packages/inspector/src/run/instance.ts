// Runs a set-up against the format's library.
import { isBytes } from "@tokenport/core-crypto";
import {
  Expression,
  type Instance,
  mapSecrets,
  type Named,
  payloadKind,
  type Setup,
  type Signed,
} from "../model/index.js";
import { findJsonFault } from "../text/json-fault.js";
import { readOrderedJson } from "../text/ordered-json.js";
import { untag } from "../text/tags.js";

/** Loads the format and runs its factory, which throws a `TypeError` for a bad option. */
export async function open({ format, options, now }: Setup): Promise<Instance> {
  const library = await format.load();
  const resolved: Named = { now };
  for (const [name, value] of Object.entries({ ...options, ...format.expressions?.(options) })) {
    const bytes = mapSecrets(value, (secret) => secret.bytes());
    resolved[name] =
      value instanceof Expression ? await value.evaluate() : untag(bytes, format.tags?.(library));
  }
  return (library[format.factory] as (options: Named) => Instance | Promise<Instance>)(resolved);
}

function readPayload(setup: Setup, given: string | Uint8Array): unknown {
  const kind = payloadKind(setup);
  if (isBytes(given) || kind === "text") return given;
  if (kind === "bytes") return new TextEncoder().encode(given);
  const json = readOrderedJson(given);
  if (json !== undefined) return json;
  throw new TypeError(`the payload must be JSON, such as '{"id":"7"}': ${findJsonFault(given)}`);
}

/** Signs text, or bytes if the format carries them. */
export async function signWith(
  instance: Instance,
  setup: Setup,
  given: string | Uint8Array,
): Promise<Signed> {
  const payload = readPayload(setup, given);
  return (
    setup.format.sign?.(instance, payload, setup, await setup.format.load()) ??
    instance.sign(payload, setup.sign)
  );
}
