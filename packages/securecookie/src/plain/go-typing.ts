// Gives a session's new fields the Go types that `goTypes` declares.
import { type Changes, isRecord } from "@tokenport/core-crypto";
import { unwrap, valueIn, wrap } from "../gob/dynamic.js";
import { isGoValue, shapeOf, typed } from "../gob/go-value.js";
import { ANY, isInterface, type Shape } from "../gob/shape.js";
import type { GoFieldTypes } from "../types.js";
import { type Declared, readGoTypes, withDeclared } from "./declared.js";
import { checkNew } from "./refusals.js";
import { namedEntries } from "./to-plain.js";
import { change, changeTyped, settledFields, withChanges } from "./with-changes.js";

/** What `createSecureCookie` does with `goTypes`. */
export interface GoTyping {
  /** Takes a session that was just decoded, and gives it back. `withTypes` will leave its fields the types they have. */
  remember<Payload>(session: Payload): Payload;
  /** Gives the session to encode, in which plain data has the declared types. */
  withTypes(session: unknown): unknown;
  /** Like `withChanges`, except that a new field takes its declared type. */
  withChanges<Payload>(session: Payload, changes: Changes): Payload;
}

type Fields = Readonly<Record<string, unknown>>;

/** Gives `undefined` for any payload but a map of interfaces, since nothing else leaves a field's type open. */
function fieldsOf(session: unknown): Fields | undefined {
  if (typeof session !== "object" || session === null) return undefined;
  if (isRecord(session) && !isGoValue(session)) return session;
  const { value, shape } = unwrap(session);
  if (shape.kind !== "map" || !isInterface(shape.parts[1] as Shape)) return undefined;
  const entries = [...namedEntries(value, shape.parts[0] as Shape)];
  return Object.fromEntries(entries.map(([name, [, item]]) => [name, item]));
}

const own = (fields: Fields, name: string): unknown =>
  Object.hasOwn(fields, name) ? fields[name] : undefined;

function changeField(name: string, declared: Declared, old: unknown, given: unknown): unknown {
  const path = [name];
  if (old === undefined || old === null) {
    if (isGoValue(given)) return given;
    return wrap(declared.type, changeTyped({ ...declared, value: undefined }, given, path), declared.shape);
  }
  if (!isGoValue(old) || old.type !== declared.type) return change(old, given, ANY, path);
  const shape = withDeclared(shapeOf(old), declared.shape);
  if (!isGoValue(given)) return change(typed(old.type, old.value, shape), given, ANY, path);
  // A GoValue with the old one's shape is an edited copy of it, as from the `withChanges` that knows no declarations.
  const isCopy = given.type === old.type && shapeOf(given) === shapeOf(old);
  return isCopy ? checkNew(typed(old.type, valueIn(given), shape), path) : given;
}

/** As a GoValue, a value replaces what is in its place, and does not take that one's type. */
function insisting(field: unknown): unknown {
  const { type, value, shape } = unwrap(field);
  return typed(type, value, shape);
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

  /** The declared fields that differ from the old ones, each with its Go type. */
  function typedChanges(given: Fields, oldOf: (name: string) => unknown): Changes | undefined {
    let changes: Changes | undefined;
    for (const [name, declared] of declarations) {
      const [old, item] = [oldOf(name), own(given, name)];
      if (item !== undefined && item !== old)
        changes = { ...changes, [name]: changeField(name, declared, old, item) };
    }
    return changes;
  }

  function settle(session: unknown, names: Iterable<string>): void {
    const fields = fieldsOf(session);
    if (!fields) return;
    const settled = new Map(settledFields.get(session as object));
    for (const name of names) settled.set(name, own(fields, name));
    settledFields.set(session as object, settled);
  }

  return {
    remember(session) {
      settle(session, declarations.keys());
      return session;
    },
    withTypes(session) {
      const fields = fieldsOf(session);
      const settled = settledFields.get(session as object);
      const changes = fields && typedChanges(fields, (name) => settled?.get(name));
      if (!changes) return session;
      const replacements = Object.entries(changes).map(([name, field]) => [name, insisting(field)]);
      return withChanges(session, Object.fromEntries(replacements));
    },
    withChanges(session, changes) {
      const fields = fieldsOf(session);
      if (!fields || !isRecord(changes)) return withChanges(session, changes);
      const changed = withChanges(session, {
        ...changes,
        ...typedChanges(changes, (name) => own(fields, name)),
      });
      settle(changed, Object.keys(changes));
      return changed;
    },
  };
}
