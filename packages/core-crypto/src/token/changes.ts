import { definedOnly } from "../arguments/checks.js";
import { isRecord, typeName } from "../arguments/types.js";
import type { Changes, Traits } from "./interface.js";

/** Gives a copy of a format's payload, with these fields replaced. */
export function changeFields(
  traits: Pick<Traits, "withChanges">,
  payload: unknown,
  changes: Changes,
): unknown {
  if (traits.withChanges) return traits.withChanges(payload, changes);
  if (isRecord(payload)) return definedOnly({ ...payload, ...changes });
  throw new TypeError(`the payload must be an object for a field to be set, not ${typeName(payload)}`);
}
