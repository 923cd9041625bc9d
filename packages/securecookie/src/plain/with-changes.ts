import { type Changes, isRecord, typeName } from "@tokenport/core-crypto";
import { refuseCopiedGoValue } from "../gob/codec.js";
import { entriesOf, unwrap, valueIn, wrap } from "../gob/dynamic.js";
import { type Fields, getField, setField } from "../gob/fields.js";
import { isGoValue } from "../gob/go-value.js";
import { ANY, isInterface, type Shape } from "../gob/shape.js";
import { Change, type ChangeField } from "./change.js";
import { checkNew } from "./refusals.js";
import { namedEntries } from "./to-plain.js";

/**
 * For a session that was read with `goTypes`, the declared fields as they were read. A plain 7 does not show whether it is
 * Go's `int`, which must stay one, or new data, which is to take the declared type.
 */
export const settledFields: WeakMap<object, ReadonlyMap<string, unknown>> = new WeakMap();

export const keepingType: ChangeField = (name, old, given) => new Change().inPlace(old, given, ANY, [name]);

/** The usual session, whose keys are all strings. The fields that are not named are only copied. */
function changeObject(session: Fields, changes: Changes, changeField: ChangeField): Fields {
  const changed = { ...session };
  for (const name of Object.keys(changes)) {
    const [old, given] = [getField(session, name), changes[name]];
    if (given === undefined) delete changed[name];
    else {
      if (!name.isWellFormed()) checkNew(name, [name]);
      setField(changed, name, changeField(name, old, given));
    }
  }
  return changed;
}

function changeOther(payload: unknown, changes: Changes, changeField: ChangeField): unknown {
  const held = isGoValue(payload) || entriesOf(payload) ? unwrap(payload) : undefined;
  if (held && isInterface(held.shape))
    return wrap(held.type, changeOther(held.value, changes, changeField), held.shape);
  if (!(held?.shape.kind === "map" || held?.shape.kind === "struct") || !entriesOf(held.value))
    throw new TypeError(
      `the payload must be a session, a map or a struct, not ${typeName(valueIn(payload))}`,
    );
  const [keys, values] = held.shape.kind === "map" ? (held.shape.parts as [Shape, Shape]) : [ANY];
  const kept = [...namedEntries(held.value, keys)].map(([name, [, item]]): [string, unknown] => [name, item]);
  const given = new Map([...kept, ...Object.entries(changes)]);
  const changed =
    values && isInterface(values)
      ? new Change().map(held, given, [], changeField)
      : new Change().ofType(held, given, []);
  return wrap(held.type, changed, held.shape);
}

/** `changeField` decides the fields whose type the payload's own type leaves open. */
export function changeSession(payload: unknown, changes: Changes, changeField: ChangeField): unknown {
  if (!isRecord(changes))
    throw new TypeError(`changes must be an object of fields, not ${typeName(changes)}`);
  if (isGoValue(changes))
    throw new TypeError("changes must be an object of fields, not a GoValue; use toPlain");
  refuseCopiedGoValue(payload);
  const changed =
    isRecord(payload) && !isGoValue(payload)
      ? changeObject(payload, changes, changeField)
      : changeOther(payload, changes, changeField);
  const settled = settledFields.get(payload as object);
  if (settled) settledFields.set(changed as object, settled);
  return changed;
}

/**
 * Gives a new session in which the named fields are replaced, or removed by `undefined`. A field that is there keeps
 * its Go type, at every depth, and takes whatever `toPlain` gave for it. A `GoValue` sets another type.
 * @throws A `TypeError` that names the field and the type, if a value does not fit.
 * @example sessions.sign(withChanges(payload, { id: 8, _flash: undefined })); // id is still a uint
 */
export function withChanges<Payload>(payload: Payload, changes: Changes): Payload {
  return changeSession(payload, changes, keepingType) as Payload;
}
