import { refuseAnswer } from "../arguments/checks.js";
import type { Settings } from "./common-options.js";
import type { Traits, Verifier } from "./interface.js";
import { malformed, type Result } from "./results.js";
import { verifyMethods } from "./verify-steps.js";

type Outcome<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly unknown[] };

/** The part of Standard Schema (Zod, Valibot, ArkType and others) that verification uses. */
export interface StandardSchema<Output> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
  };
}

/** Reads the option `schema`. Gives a step that puts the schema's output in place of an accepted payload. */
export function readSchema<T>(schema: StandardSchema<T>): (result: Result<unknown>) => Result<T> {
  const standard = schema?.["~standard"];
  if (typeof standard?.validate !== "function") throw new TypeError("schema must be a Standard Schema");

  return (result) => {
    if (!result.ok) return result;
    const outcome = standard.validate(result.payload);
    if (typeof outcome === "object" && outcome !== null) {
      if ("issues" in outcome && outcome.issues) return malformed("the payload does not match the schema");
      if ("value" in outcome) return { ...result, payload: outcome.value };
    }
    return refuseAnswer(outcome, "schema must return a value or issues, synchronously");
  };
}

/** Like `verifyMethods`, for a format with the option `schema`. The second result is its trait `verifyWhole`. */
export function schemaMethods<T>(
  settings: Settings,
  schema: StandardSchema<T> | undefined,
  check: (token: string) => Result<unknown>,
): [Omit<Verifier<T>, "traits">, Traits["verifyWhole"]] {
  const whole = verifyMethods(settings, [], check as (token: string) => Result<T>);
  if (schema === undefined) return [whole, undefined];
  const applySchema = readSchema(schema);
  return [verifyMethods(settings, [], (token) => applySchema(check(token))), whole.tryVerify];
}
