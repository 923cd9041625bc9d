// The options of `tryVerify`, which a function may take from the request.
import { checkOptions, type Rejected, rejected, type Traits } from "@tokenport/core-crypto";
import { type Awaitable, after, attempt } from "../core/awaitable.js";
import type { AnyVerifier, VerifyOptions } from "../options.js";

/** What `tryVerify` is given. Only the format knows what the values may be. */
export type Binding = Readonly<Record<string, unknown>>;

export type Bind<Request> = (request: Request) => Awaitable<Binding>;

export function only(binding: Binding, names: readonly string[]): Binding {
  return Object.fromEntries(Object.entries(binding).filter(([name]) => names.includes(name)));
}

export function readVerifyOptions<Request>(
  options: VerifyOptions<Request> | undefined,
  traits: Traits,
): Bind<Request> {
  function check(binding: unknown): Binding {
    checkOptions("verifyOptions", binding, traits.verifyOptions);
    return binding as Binding;
  }
  if (typeof options !== "function") {
    const fixed = check(options) ?? {};
    return () => fixed;
  }
  return (request) =>
    after<unknown, Binding>(options(request), (binding) => {
      // A function that forgets to return would otherwise drop the state that binds the token.
      if (typeof binding === "object" && binding !== null) return check(binding);
      throw new TypeError("verifyOptions must return an object");
    });
}

/** Whether the format refuses these options whatever the token. An empty one reaches no key, clock or store. */
async function refuses(tokens: AnyVerifier, binding: Binding): Promise<boolean> {
  try {
    await tokens.tryVerify("", binding as never);
    return false;
  } catch (error) {
    return isTypeError(error);
  }
}

// By name, since a test runner may load the format in another realm.
export const isTypeError = (error: unknown): error is TypeError =>
  (error as Error | null)?.name === "TypeError";

/**
 * Verifies with options that came from the request. A value that the format refuses, such as a missing email, is
 * then the client's fault. Any other error, such as a store's, is passed on.
 */
export function blamingTheRequest<T>(
  tokens: AnyVerifier,
  binding: Binding,
  verify: () => Awaitable<T | Rejected>,
): Awaitable<T | Rejected> {
  return attempt(verify, async (error) => {
    if (!isTypeError(error) || !(await refuses(tokens, binding))) throw error;
    return rejected("malformed", `the request gave no usable verifyOptions: ${error.message}`);
  });
}
