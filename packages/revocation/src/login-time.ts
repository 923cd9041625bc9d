// The field that `loginTimeField` names. A token's issue time changes whenever Go or a renewal signs the session
// again, but a field of the payload stays as it is.
import { changeFields, fieldOf, parseDecimal, readText, type Traits } from "@tokenport/core-crypto";

export interface LoginTimeField {
  readonly name: string;
  /** Unix milliseconds; `undefined` if the payload has no such field, and `NaN` if that holds something else. */
  read(payload: unknown): number | undefined;
  /** Gives a copy of the payload with this login time. */
  write(payload: unknown, time: number): unknown;
}

function toTime(value: unknown): number {
  const time =
    typeof value === "string" ? parseDecimal(value) : typeof value === "bigint" ? Number(value) : value;
  return Number.isSafeInteger(time) ? (time as number) : Number.NaN;
}

export function readLoginTimeField(name: string | undefined, traits: Traits): LoginTimeField | undefined {
  if (name === undefined) return undefined;
  if (readText("loginTimeField", name) === "") throw new TypeError("loginTimeField is empty");
  if (traits.payload !== "json" && traits.payload !== "strings")
    throw new TypeError(
      "loginTimeField needs a payload that takes any field: securecookie, signature or luci-tokens",
    );

  return {
    name,
    read(payload) {
      // Most sessions are objects, from which the field can be read with no copy. One with a key that is not a
      // string is a GoValue, and must be made plain first.
      const value = fieldOf(payload, name) ?? fieldOf(traits.toPlain?.(payload) ?? payload, name);
      return value === undefined ? undefined : toTime(traits.toPlain?.(value) ?? value);
    },
    write(payload, time) {
      if (!traits.withChanges)
        return changeFields(traits, payload, { [name]: traits.payload === "strings" ? `${time}` : time });
      // Removed first, since a field that is there keeps its Go type, and Go expects an int64.
      return traits.withChanges(traits.withChanges(payload, { [name]: undefined }), { [name]: BigInt(time) });
    },
  };
}

/** For a verifier in the middleware's `accept`, whose schema or `convert` may have dropped the field. */
export function loginKeeper(field: LoginTimeField): NonNullable<Traits["keepLogin"]> {
  return async (converted, { token, verifier, payload }) => {
    const whole = await verifier.verifyWhole?.(token);
    const old = whole?.ok ? whole.payload : payload;
    const time = field.read(verifier.toPlain?.(old) ?? old) ?? field.read(converted);
    return time === undefined || Number.isNaN(time) ? converted : field.write(converted, time);
  };
}
