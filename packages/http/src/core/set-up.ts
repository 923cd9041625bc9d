// Checks the options of `tokenAuth`, and makes from them what every request shares.
import { checkFunction, checkOptions, isThenable, readBoolean, type Traits } from "@tokenport/core-crypto";
import { readEntries, withAccept } from "../backend/accept.js";
import type { Backend } from "../backend/backend.js";
import { backendOf, checkInstance } from "../backend/choose.js";
import { type Fields, fieldsOf } from "../backend/fields.js";
import { formatSteps } from "../backend/format.js";
import { type Bind, readVerifyOptions } from "../backend/verify-options.js";
import type { AuthOptions, Lazy } from "../options.js";
import type { Awaitable } from "./awaitable.js";
import { type Renewal, readRenewal } from "./renewal.js";
import { type SessionCookie, sessionCookie } from "./session-cookie.js";
import { type RequestReader, readSources, type Sources } from "./source.js";

export interface SetUp<Request> extends Sources<Request> {
  options: AuthOptions<unknown, Request>;
  traits: Traits;
  backend: Backend;
  fields: Fields;
  bind: Bind<Request>;
  /** Absent if renewal is off, or there is no cookie. */
  renewal: Renewal | undefined;
  /** Throws if there is no cookie to write. `caller` is for that message. */
  cookieFor(caller: string): SessionCookie;
}

const OPTIONS = [
  "tokens",
  "from",
  "verifyOptions",
  "accept",
  "renewAfter",
  "renew",
  "signOptions",
  "cookie",
  "isRevoked",
  "optional",
  "onError",
  "onReject",
];

/** `given` is an adapter's `AuthOptions`, whose type parameters matter only to its caller. */
function readSetUp<Request>(given: object, reader: RequestReader<Request>): SetUp<Request> {
  checkOptions("tokenAuth", given ?? null, OPTIONS);
  const options = given as AuthOptions<unknown, Request>;
  const { tokens, verifyOptions, onError, onReject, isRevoked, optional = false, renew = true } = options;
  checkFunction("onError", onError);
  checkFunction("onReject", onReject);
  checkFunction("isRevoked", isRevoked);
  readBoolean("optional", optional);
  const sources = readSources(options.from, reader);
  const { cookieName } = sources;
  checkInstance("tokens", tokens);
  const { traits } = tokens;
  const cookie = cookieName === undefined ? undefined : sessionCookie(cookieName, traits, options.cookie);

  function cookieFor(caller: string): SessionCookie {
    if (cookie) return cookie;
    throw new TypeError(`${caller} needs from: { cookie }`);
  }
  for (const option of ["cookie", "signOptions"] as const)
    if (options[option] !== undefined) cookieFor(option);

  const entries = readEntries(options.accept);
  const bind = readVerifyOptions(verifyOptions, traits);
  const isBoundByRequest = typeof verifyOptions === "function";
  const steps = formatSteps(tokens, isBoundByRequest, options.signOptions);
  const backend = withAccept(backendOf(tokens, isBoundByRequest, steps), tokens, entries, isBoundByRequest);
  const renewal = readRenewal(options, entries, backend, {
    hasCookie: cookie !== undefined,
    lifetime: steps.lifeOf(),
  });

  for (const { name, tokens: verifier } of [{ name: "tokens", tokens }, ...entries]) {
    const signed = verifier.traits.cookieName;
    if (cookie && signed !== undefined && signed !== cookieName)
      throw new TypeError(`from.cookie must be ${JSON.stringify(signed)}, the name that ${name} signs`);
  }

  return {
    ...sources,
    // A copy, so that what was checked stays what is used.
    options: { ...options, tokens, onError, onReject, isRevoked, optional, renew } as typeof options,
    traits,
    backend,
    fields: fieldsOf(traits),
    bind,
    renewal,
    cookieFor,
  };
}

/** A build loads every module, often where the key is not set. So a function is first called for a request. */
export function lazySetUp<Request>(
  options: Lazy<object>,
  reader: RequestReader<Request>,
): () => Awaitable<SetUp<Request>> {
  let setUp: Awaitable<SetUp<Request>> | undefined;
  function make(given: object): SetUp<Request> {
    setUp = readSetUp(given, reader);
    return setUp;
  }
  if (typeof options !== "function") make(options);

  return () => {
    if (setUp) return setUp;
    const given = (options as () => Awaitable<object>)();
    if (!isThenable(given)) return make(given);
    setUp = Promise.resolve(given)
      .then(make)
      .catch((error) => {
        // The next request tries again.
        setUp = undefined;
        throw error;
      });
    return setUp;
  };
}
