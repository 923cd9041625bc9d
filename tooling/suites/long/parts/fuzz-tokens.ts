// Each token layout, given authentic tokens with bad contents, and changed copies of them.
import { isTokenError, type Result } from "@tokenport/core-crypto";
import { mutateToken } from "../inputs/mutate.js";
import { LAYOUTS, type Layout, NOW, openLayout, type Subject } from "../layouts.js";
import { demand, type Part } from "../part.js";

/** The code of the `TokenError` that this throws, if any. Any other error is a finding. */
async function codeOf(call: () => unknown): Promise<string | undefined> {
  try {
    await call();
    return undefined;
  } catch (error) {
    if (isTokenError(error)) return error.code;
    throw error;
  }
}

/** A stack trace costs more than a token, so only one input in eight goes to the functions that throw. */
async function checkThrowing(subject: Subject, token: string, options: unknown, result: Result<unknown>) {
  const code = await codeOf(() => subject.tokens.verify(token, options));
  demand(code === (result.ok ? undefined : result.code), "verify and tryVerify disagree");
  await codeOf(() => subject.readUnverified(token));
}

function fuzzer(name: string, layout: Layout): Part {
  const codes = ["malformed", "bad-signature", ...layout.behindMac];
  const mutantsEach = layout.isSigned ? 4 : 1;
  return {
    name: `fuzz/${name}`,
    mustReach: [
      "accepted",
      "before the MAC",
      "at the MAC",
      ...layout.behindMac.map((code) => `behind it as ${code}`),
    ],
    async run(tally, random, { count }) {
      const subject = await openLayout(layout, random);
      const stranger = await openLayout(layout, random);

      async function depthOf(token: string, options: unknown, isAuthentic: boolean): Promise<string> {
        const result = await subject.tokens.tryVerify(token, options);
        if (random.oneIn(8)) await checkThrowing(subject, token, options, result);
        if (result.ok) {
          demand(isAuthentic, "a changed token was accepted");
          demand((result.expiresAt ?? NOW) >= NOW, "an expired token was accepted");
          demand(!Number.isNaN(result.issuedAt), "issuedAt is NaN");
          return "accepted";
        }
        demand(codes.includes(result.code), `the code ${result.code} is not documented for this format`);
        demand(/^[ -~]{1,200}$/.test(result.message), "the message is long, or not plain text");
        if (result.code === "bad-signature") return "at the MAC";
        if (result.code !== "malformed")
          demand(isAuthentic, `a changed token passed the MAC: ${result.code}`);
        else {
          // "malformed" has come from behind the MAC only if another key stops the token at the MAC.
          const other = await stranger.tokens.tryVerify(token, options);
          if (!other.ok && other.code === "malformed") return "before the MAC";
          demand(isAuthentic, "a changed token passed the MAC: malformed");
        }
        return `behind it as ${result.code}`;
      }

      let authentic = "";
      for (let i = 0; i < count; i++) {
        const isAuthentic = i % (1 + mutantsEach) === 0;
        if (isAuthentic) authentic = subject.forge(random);
        const token = isAuthentic ? authentic : mutateToken(random, authentic);
        const options = subject.options && random.pick(subject.options);
        await tally.check(token, () => depthOf(token, options, isAuthentic), options);
      }
    },
  };
}

export const TOKEN_FUZZERS: Part[] = Object.entries(LAYOUTS).map(([name, layout]) => fuzzer(name, layout));
