// Tries `tokens`, and then each of `accept`.
import { checkFunction, checkOptions, isSettled, type Result } from "@tokenport/core-crypto";
import type { AnyVerifier, AuthOptions, Conversion, VerifyOptions } from "./options.js";

export type Bag = Record<string, unknown>;

export interface Step<Request> extends Conversion<unknown, Request> {
  /** The option's name, for messages. */
  name: string;
}

export function only(options: object, names: readonly string[]): Bag {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

export async function optionsFor<Request>(
  options: VerifyOptions<Request> | undefined,
  request: Request,
): Promise<Bag> {
  const resolved: unknown = typeof options === "function" ? await options(request) : (options ?? {});
  // A function that forgets to return would otherwise drop the state that binds the token.
  if (typeof resolved === "object" && resolved !== null) return resolved as Bag;
  throw new TypeError("verifyOptions must return an object");
}

function readStep<Request>(name: string, entry: AnyVerifier | Conversion<unknown, Request>): Step<Request> {
  const step = entry && "tokens" in entry ? entry : { tokens: entry };
  checkOptions(name, step, ["tokens", "verifyOptions", "convert"]);
  if (typeof step.tokens?.tryVerify !== "function" || !step.tokens.traits) {
    throw new TypeError(`${name} must come from a format's factory (and createUua must be awaited)`);
  }
  checkFunction(`${name}.convert`, step.convert);
  if (typeof step.verifyOptions !== "function")
    checkOptions("verifyOptions", step.verifyOptions, step.tokens.traits.verifyOptions);
  return { ...step, name };
}

export function readSteps<Request>({
  tokens,
  verifyOptions,
  accept = [],
}: AuthOptions<unknown, Request>): Step<Request>[] {
  if (!Array.isArray(accept)) throw new TypeError("accept must be a list of verifiers");
  return [
    readStep("tokens", { tokens, verifyOptions }),
    ...accept.map((entry, index) => readStep(`accept[${index}]`, entry)),
  ];
}

/** Gives the first success. Failing that, the first failure that is more than "not mine". */
export async function tryEach<Request>(
  steps: Step<Request>[],
  token: string,
  request: Request,
  mainOptions: Bag,
): Promise<{ result: Result<unknown>; isMain: boolean }> {
  const failures: Result<unknown>[] = [];
  for (const [index, { tokens, verifyOptions, convert }] of steps.entries()) {
    // Without options of its own, a verifier is bound to the same state or email as `tokens`.
    const options =
      index === 0
        ? mainOptions
        : verifyOptions
          ? await optionsFor(verifyOptions, request)
          : only(mainOptions, tokens.traits.verifyOptions);
    const result = await tokens.tryVerify(token, options as never);
    if (result.ok) {
      return {
        result: convert ? { ...result, payload: await convert(result.payload as never) } : result,
        isMain: index === 0,
      };
    }
    failures.push(result);
  }
  return { result: failures.find(isSettled) ?? (failures[0] as Result<unknown>), isMain: false };
}
