import { refuseAnswer } from "../arguments/checks.js";
import type { Settings } from "./common-options.js";
import type { Reading, Stages, Traits, Verifier } from "./interface.js";
import { malformed, type Rejected, type Result } from "./results.js";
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

/** What a format tells of itself to get the trait `stages`. */
interface Staging {
  /** What `check` would give for a token that was signed now from this payload. */
  preview(payload: unknown, signOptions?: object): Result<unknown>;
  /** Whether `keys` is a function, which may withdraw a key at any moment. */
  keysMayChange: boolean;
}

/** Like `verifyMethods`, for a format with the option `schema`. It also gives the traits `verifyWhole` and `stages`. */
export function schemaMethods<T>(
  settings: Settings,
  schema: StandardSchema<T> | undefined,
  check: (token: string) => Result<unknown>,
  staging?: Staging,
): [Omit<Verifier<T>, "traits">, Traits["verifyWhole"], Traits["stages"]] {
  const applySchema =
    schema === undefined ? (result: Result<unknown>) => result as Result<T> : readSchema(schema);
  const methods = verifyMethods(settings, [], (token) => applySchema(check(token)));
  const { tryVerify: verifyWhole } = verifyMethods<unknown, object>(settings, [], check);
  const read = (whole: Result<unknown>): Reading | Rejected =>
    whole.ok ? { whole, result: applySchema(whole) } : whole;

  const stages: Stages | undefined = staging && {
    tryVerify: methods.tryVerify,
    open: (token, verifyOptions) => read(verifyWhole(token, verifyOptions)),
    preview: (payload, signOptions) => read(staging.preview(payload, signOptions)),
    recheck(token, { whole: { expiresAt = Number.POSITIVE_INFINITY } }) {
      // Under the same keys the MAC is as good as it was, and only time can have ended the token.
      if (!staging.keysMayChange && settings.earliest() < expiresAt) return undefined;
      const again = verifyWhole(token);
      return again.ok ? undefined : again;
    },
  };
  return [methods, schema === undefined ? undefined : verifyWhole, stages];
}
