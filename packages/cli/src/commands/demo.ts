import { isDeepStrictEqual } from "node:util";
import { formatNamed, makeSetup, type Named, open, toJson, untag } from "@tokenport/inspector";
import { paint, print, table } from "../output/terminal.js";

/** JSON of one recorded case for each format, which the build takes from vectors/. */
declare const DEMO_CASES: string;

interface DemoCase {
  format: string;
  options: Named;
  now: string;
  token: string;
  input?: unknown;
  signOptions?: Named;
  verifyOptions?: Named;
  expected: { payload: unknown };
}

interface Outcome {
  format: string;
  ok: boolean;
  token: string;
  verified: string;
  signedAgain: string;
  tampered: string;
}

async function tryCase({
  format: name,
  options,
  now,
  token,
  input,
  signOptions,
  verifyOptions,
  expected,
}: DemoCase): Promise<Outcome> {
  const values = { options: {}, sign: {}, verify: {}, extra: { at: Date.parse(now) } };
  const tokens = await open(makeSetup(formatNamed(name), values, [], options));
  const result = await tokens.tryVerify(token, verifyOptions);
  const verified = result.ok && isDeepStrictEqual(result.payload, expected.payload);

  // A format with random tokens has no recorded input. The most that can agree is the length and the contents.
  const isRandom = input === undefined;
  const ours = await tokens.sign(isRandom ? expected.payload : input, signOptions);
  const same = isRandom
    ? ours.length === token.length && isDeepStrictEqual(await tokens.tryVerify(ours), result)
    : ours === token;

  const at = token.length - 10;
  const forgery = token.slice(0, at) + (token[at] === "0" ? "1" : "0") + token.slice(at + 1);
  const tampered = await tokens.tryVerify(forgery, verifyOptions);
  return {
    format: name,
    ok: verified && same && !tampered.ok,
    token,
    verified: verified ? "yes" : `NO: ${result.ok ? "other payload" : result.code}`,
    signedAgain: same ? (isRandom ? "same claims" : "same bytes") : "DIFFERENT",
    tampered: tampered.ok ? "ACCEPTED" : "rejected",
  };
}

export async function demo(json: boolean): Promise<number> {
  const outcomes = await Promise.all((untag(JSON.parse(DEMO_CASES)) as DemoCase[]).map(tryCase));
  const passed = outcomes.filter(({ ok }) => ok).length;
  const ok = passed === outcomes.length;
  const rows = outcomes.map(({ format, token, verified, signedAgain, tampered }) => [
    format,
    `${token.slice(0, 22)}…`,
    verified,
    signedAgain,
    tampered,
  ]);
  if (json) print(toJson({ ok, formats: outcomes }));
  else {
    print(
      ...table([["format", "token made by Go", "verified", "signed again", "tampered copy"], ...rows]),
      "",
    );
    print(paint(ok ? "good" : "bad", `${passed} of ${outcomes.length} formats agree with Go.`));
  }
  return ok ? 0 : 1;
}
