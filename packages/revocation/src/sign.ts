// Signs a new token, or a session that has a login time already.
import { checkOptions, isRejected, orThrow, type Result, stagesOf } from "@tokenport/core-crypto";
import type { SignOptions } from "./lifetimes.js";
import { signLiveToken } from "./live-token.js";
import { planLookup } from "./lookup.js";
import { type SetUp, subjectsOfRefused } from "./set-up.js";

async function readBack({ tokens, traits }: SetUp, token: string, payload: unknown, options?: SignOptions) {
  const known: Record<string, unknown> = { email: payload, state: options?.state };
  const names = traits.verifyOptions.filter((name) => known[name] !== undefined);
  return tokens.tryVerify(token, Object.fromEntries(names.map((name) => [name, known[name]])) as never);
}

/** The same for a token that is dated now, with no MAC if the format can foretell the answer. */
async function foretell(setUp: SetUp, token: string, payload: unknown, options?: SignOptions) {
  const reading = stagesOf(setUp.tokens)?.preview(payload, options);
  if (!reading) return readBack(setUp, token, payload, options);
  return isRejected(reading) ? reading : reading.result;
}

/** `subject` must see a new token's payload as it will see it when verifying: after JSON, defaults and a schema. */
function subjectsOfNew(setUp: SetUp, payload: unknown, asRead: Result<unknown>): string[] {
  if (asRead.ok) return setUp.subjectsOf(asRead);
  const asGiven = { payload, keyIndex: 0 };
  // A token that the schema takes may be too new to verify, as under a minimum age.
  return asRead.code === "malformed" ? subjectsOfRefused(setUp, asGiven) : setUp.subjectsOf(asGiven);
}

/** Leaves the login time as it is, or absent, and refuses a session that has ended. */
async function signSession(setUp: SetUp, payload: unknown, options?: SignOptions): Promise<string> {
  const { tokens, traits, loginTimeField } = setUp;
  const token = await tokens.sign(payload as never, options as never);
  const asRead = await foretell(setUp, token, payload, options);
  const lookup = orThrow(
    planLookup(setUp, {
      token,
      verified: asRead.ok ? asRead : { payload, keyIndex: 0, issuedAt: traits.now() },
      verifier: traits,
      subjects: subjectsOfNew(setUp, payload, asRead),
      loginTime: loginTimeField?.read(payload),
    }),
  );
  orThrow(lookup.judge(await setUp.openStore().get(lookup.keys)) ?? lookup);
  return token;
}

export async function sign(setUp: SetUp, payload: unknown, given?: SignOptions): Promise<string> {
  const { tokens, traits, lifetimes, loginTimeField } = setUp;
  checkOptions("sign", given, traits.signOptions);
  const options = lifetimes.signOptions(given);
  const loginTime = loginTimeField?.read(payload);
  if (loginTimeField && loginTime !== undefined) {
    if (Number.isNaN(loginTime))
      throw new TypeError(`the field ${JSON.stringify(loginTimeField.name)} must hold Unix milliseconds`);
    return signSession(setUp, loginTimeField.write(payload, loginTime), options);
  }

  const payloadAt = (time: number): unknown =>
    loginTimeField ? loginTimeField.write(payload, time) : payload;
  return signLiveToken(setUp.openStore(), {
    // The time that a logout is compared with is the login's, to the millisecond, or else the token's own.
    dating: loginTimeField ? { ...traits, hasIssuedAt: true, timeStep: 1 } : traits,
    signAt: (time) =>
      loginTimeField
        ? tokens.sign(payloadAt(time) as never, options as never)
        : setUp.signAt(time, () => tokens.sign(payload as never, options as never)),
    readBack: (token) => readBack(setUp, token, payload, options),
    subjectsOf: async (token, time) =>
      setUp.hasSubject
        ? subjectsOfNew(setUp, payload, await foretell(setUp, token, payloadAt(time), options))
        : [],
    logoutTtl: lifetimes.logoutTtl,
  });
}

/** For the middleware's renewal and `update`, which must not make a session younger. */
export async function signAgain(setUp: SetUp, payload: unknown, previous: unknown, given: SignOptions) {
  const { loginTimeField, lifetimes } = setUp;
  if (loginTimeField?.read(payload) !== loginTimeField?.read(previous))
    throw new TypeError(
      `only login may set the field ${JSON.stringify(loginTimeField?.name)} (loginTimeField)`,
    );
  return signSession(setUp, payload, lifetimes.signOptions(given));
}
