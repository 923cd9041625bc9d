import { refuseAnswer } from "../arguments/checks.js";

type Outcome<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly unknown[] };

/** The part of Standard Schema (Zod, Valibot, ArkType and others) that verification uses. */
export interface StandardSchema<Output> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
  };
}

/** Reads the option `schema` as a function that gives `undefined` for a payload that does not match. */
export function readSchema<T>(
  schema: StandardSchema<T> | undefined,
): (payload: unknown) => { value: T } | undefined {
  if (schema === undefined) return (payload) => ({ value: payload as T });
  const standard = schema?.["~standard"];
  if (typeof standard?.validate !== "function") throw new TypeError("schema must be a Standard Schema");

  return (payload) => {
    const outcome = standard.validate(payload);
    if (typeof outcome === "object" && outcome !== null) {
      if ("issues" in outcome && outcome.issues) return undefined;
      if ("value" in outcome) return outcome;
    }
    return refuseAnswer(outcome, "schema must return a value or issues, synchronously");
  };
}
