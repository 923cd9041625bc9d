// Gives a session's new fields the Go types that `goTypes` declares.
import { type Changes, isRecord } from "@tokenport/core-crypto";
import { unwrap, valueIn, wrap } from "../gob/dynamic.js";
import { type Fields, getField } from "../gob/fields.js";
import { isGoValue, shapeOf, typed } from "../gob/go-value.js";
import { isInterface, type Shape } from "../gob/shape.js";
import type { GoFieldTypes } from "../types.js";
import { Change, type ChangeField } from "./change.js";
import { type Declared, readGoTypes, withDeclared } from "./declared.js";
import { checkNew } from "./refusals.js";
import { namedEntries } from "./to-plain.js";
import { changeSession, keepingType, settledFields, withChanges } from "./with-changes.js";

/** What `createSecureCookie` does with `goTypes`. */
export interface GoTyping {
  /** Takes a session that was just decoded, and gives it back. `withTypes` will leave its fields the types they have. */
  remember<Payload>(session: Payload): Payload;
  /** Gives the session to encode, in which plain data has the declared types. */
  withTypes(session: unknown): unknown;
  /** Like `withChanges`, except that a new field takes its declared type. */
  withChanges<Payload>(session: Payload, changes: Changes): Payload;
}

/** Gives `undefined` for any payload but a map of interfaces, since nothing else leaves a field's type open. */
function fieldsOf(session: unknown): Fields | undefined {
  if (typeof session !== "object" || session === null) return undefined;
  if (isRecord(session) && !isGoValue(session)) return session;
  const { value, shape } = unwrap(session);
  if (shape.kind !== "map" || !isInterface(shape.parts[1] as Shape)) return undefined;
  const entries = [...namedEntries(value, shape.parts[0] as Shape)];
  return Object.fromEntries(entries.map(([name, [, item]]) => [name, item]));
}

function changeDeclared(name: string, declared: Declared, old: unknown, given: unknown): unknown {
  if (given === old) return old;
  if (old === undefined || old === null) {
    if (isGoValue(given)) return checkNew(given, [name]);
    const value = new Change().ofType({ ...declared, value: undefined }, given, [name]);
    return wrap(declared.type, value, declared.shape);
  }
  if (!isGoValue(old) || old.type !== declared.type) return keepingType(name, old, given);
  const shape = withDeclared(shapeOf(old), declared.shape);
  // A GoValue with the old one's shape is an edited copy of it, as from the `withChanges` that knows no declarations.
  const isCopy = isGoValue(given) && given.type === old.type && shapeOf(given) === shapeOf(old);
  return keepingType(
    name,
    typed(old.type, old.value, shape),
    isCopy ? typed(old.type, valueIn(given), shape) : given,
  );
}

const UNTYPED: GoTyping = { remember: (session) => session, withTypes: (session) => session, withChanges };

/**
 * Applies `goTypes` to sessions that you encode and decode yourself, as a store does.
 * @throws A `TypeError` that names the field, if its type is not understood.
 * @example
 * const typing = goTyping({ id: "int64" });
 * const bytes = encodeGob(typing.withTypes({ id: 7 }));
 * typing.withChanges(typing.remember(decodeGob(bytes)), { id: 8 });
 */
export function goTyping(goTypes: GoFieldTypes | undefined): GoTyping {
  if (goTypes === undefined) return UNTYPED;
  const declarations = readGoTypes(goTypes);

  const changeField: ChangeField = (name, old, given) => {
    const declared = declarations.get(name);
    return declared ? changeDeclared(name, declared, old, given) : keepingType(name, old, given);
  };

  function settle(session: unknown, names: Iterable<string>): void {
    const fields = fieldsOf(session);
    if (!fields) return;
    const settled = new Map(settledFields.get(session as object));
    for (const name of names) settled.set(name, getField(fields, name));
    settledFields.set(session as object, settled);
  }

  return {
    remember(session) {
      settle(session, declarations.keys());
      return session;
    },
    withTypes(session) {
      const fields = fieldsOf(session);
      if (!fields) return session;
      const settled = settledFields.get(session as object);
      const unsettled = [...declarations.keys()].filter(
        (name) => getField(fields, name) !== settled?.get(name),
      );
      if (unsettled.length === 0) return session;
      const changes = Object.fromEntries(unsettled.map((name) => [name, getField(fields, name)]));
      return changeSession(session, changes, (name, old, given) =>
        Object.hasOwn(changes, name) ? changeField(name, settled?.get(name), given) : old,
      );
    },
    withChanges(session, changes) {
      const changed = changeSession(session, changes, changeField);
      settle(changed, Object.keys(changes));
      return changed as typeof session;
    },
  };
}
