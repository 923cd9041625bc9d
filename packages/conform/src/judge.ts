// Compares a port's answer with the expected one.
import type { Case } from "./cases/case.js";
import type { Profile } from "./cases/profiles.js";
import { describeDifference } from "./difference.js";
import { type Answer, writeLine } from "./protocol.js";
import type { Reference } from "./reference.js";
import { isSameValue } from "./values.js";

export type Judgement =
  | { outcome: "passed" | "unsupported" }
  | { outcome: "failed" | "remarks"; problem: string; note?: string | undefined };

const PASSED: Judgement = { outcome: "passed" };
const failure = (problem: string, note?: string): Judgement => ({ outcome: "failed", problem, note });
const remark = (problem: string): Judgement => ({ outcome: "remarks", problem });

/** Where we differ from Go on purpose, a port may side with Go. A case with one of these flags then gives a remark, not a failure. */
const EXCUSES: Record<string, string> = {
  "non-canonical": "accepts a spelling that Go accepts but never writes",
  "beyond-bounds": "does not keep to our limits on size and depth",
  "go-rejects-own": "repeats a bug of the Go original, which signs this token and then rejects it",
};

function wrongVerdict(problem: string, { flags = [] }: Case): Judgement {
  const excuse = flags.map((flag) => EXCUSES[flag]).find(Boolean);
  return excuse ? remark(excuse) : failure(problem);
}

function isSameCode(a: string | undefined, b: string | undefined): boolean {
  const isInvalid = (code = ""): boolean => ["invalid", "malformed", "bad-signature"].includes(code);
  return a === b || (a === "invalid" && isInvalid(b)) || (b === "invalid" && isInvalid(a));
}

function judgeVerifying(check: Case, { result, payload }: Answer): Judgement {
  const { expected } = check;
  if (expected.result === "valid") {
    if (result !== "valid") return wrongVerdict("refuses a good token", check);
    return isSameValue(payload, expected.payload) ? PASSED : failure("gives another payload");
  }
  if (result === "valid") return wrongVerdict("accepts a bad token", check);
  return isSameCode(result, expected.result) ? PASSED : remark("gives another error code");
}

function whereTheyDiffer({ expected, flags }: Case, token: unknown, profile: Profile): string | undefined {
  if (flags?.includes("values-unconfirmed"))
    return "We have not seen a token from Go's SignValues. If the port calls that function, the mistake is ours.";
  if (typeof expected.token !== "string" || typeof token !== "string") return undefined;
  return describeDifference(expected.token, token, profile);
}

/** The judge remembers the nonces that it has seen, so make one for each run. */
export function createJudge(
  profile: Profile,
  reference: Reference,
): (check: Case, answer: Answer) => Promise<Judgement> {
  const nonces = new Set<string>();

  /** Where equal bytes cannot be expected, the port's token must say all that the expected one says. */
  async function judgeByValue(
    { request, expected, verifyOptions }: Case,
    token: unknown,
  ): Promise<Judgement> {
    if (typeof token !== "string") return failure("signs bytes, where the token is text");
    const wanted = await reference.verify({ ...request, token: expected.token, verifyOptions });
    const actual = await reference.verify({ ...request, token, verifyOptions });
    if (actual.result !== "valid") return failure("signs a token that we reject", `It is ${actual.result}.`);
    if (!isSameValue(actual, wanted))
      return failure("signs other values", `We read ${writeLine(actual)}, not ${writeLine(wanted)}.`);
    const nonce = profile.nonceOf?.(request.options, token);
    if (nonce === undefined) return PASSED;
    if (nonces.has(nonce)) return failure("uses a nonce or IV twice");
    nonces.add(nonce);
    return PASSED;
  }

  return async (check, answer) => {
    const { request, expected } = check;
    const { result, token } = answer;
    if (result === "unsupported") return { outcome: "unsupported" };
    if (request.do === "verify") return judgeVerifying(check, answer);
    if (expected.result === "refused")
      return result === "refused" ? PASSED : wrongVerdict("signs what it must refuse", check);
    if (result === "refused") return failure("refuses to sign good input");
    if (profile.isGob?.(request.options) || profile.nonceOf?.(request.options, expected.token as string))
      return judgeByValue(check, token);
    return isSameValue(token, expected.token)
      ? PASSED
      : failure("signs other bytes", whereTheyDiffer(check, token, profile));
  };
}
