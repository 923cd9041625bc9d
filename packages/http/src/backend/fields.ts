// Reads and changes the fields of a payload, whether it has Go's types or is JSON.
import { type Changes, changeFields, readJson, type Traits, writeJson } from "@tokenport/core-crypto";
import { isTypeError } from "./verify-options.js";

export interface Fields {
  /** Gives a copy of a payload, or of a part of one, as plain data. */
  toPlain(value: unknown): unknown;
  /** Gives a changed copy. Throws a `TypeError` that names the field if a value does not fit. */
  change(payload: unknown, changes: Changes): unknown;
}

function checkJson(changes: Changes): Changes {
  for (const [name, value] of Object.entries(changes)) {
    try {
      if (value !== undefined) writeJson(value);
    } catch (error) {
      if (!isTypeError(error)) throw error;
      throw new TypeError(`the field ${JSON.stringify(name)} cannot be changed: ${error.message}`);
    }
  }
  return changes;
}

export function fieldsOf(traits: Traits): Fields {
  const { toPlain } = traits;
  return {
    toPlain: toPlain ?? ((value) => readJson(writeJson(value))),
    change: (payload, changes) => changeFields(traits, payload, toPlain ? changes : checkJson(changes)),
  };
}
