// Random tokens in both directions: ours for the port to verify, and the port's for us.
import type { Request } from "../protocol.js";
import type { Reading, Reference } from "../reference.js";
import type { Case, Kind } from "./case.js";
import type { Profile } from "./profiles.js";
import { Random } from "./random.js";
import type { Recordings } from "./recorded.js";

const SAMPLES = 48;
/** Most of this span is past 2038 and half is past 2106, when seconds overflow 32 bits with and without a sign. */
const [EARLIEST, LATEST] = [Date.UTC(2010, 0), Date.UTC(2200, 0)];

/** The formats differ on whether a token is good at its expiry, through that second, and before its issue. */
function edgesOf({ issuedAt, expiresAt }: Reading): [comment: string, now: number][] {
  const around = (what: string, time: number | undefined, offsets: number[]): [string, number][] =>
    time === undefined
      ? []
      : offsets.map((ms) => [`${Math.abs(ms)} ms ${ms < 0 ? "before" : "after"} its ${what}`, time + ms]);
  return [
    ...around("expiry", expiresAt, [-1, 0, 1, 999, 1000]),
    ...around("issue", issuedAt, [-30_000, -30_001]),
  ];
}

export async function seededCases(
  { format, groups }: Recordings,
  profile: Profile,
  reference: Reference,
  seed: number,
): Promise<Case[]> {
  const random = new Random(seed);
  const recordedKeys = groups[0]?.options.keys as unknown[];
  const cases: Case[] = [];
  for (let number = 1; number <= SAMPLES; number++) {
    const id = `seeded/${number}`;
    const { options, input, signOptions, verifyOptions } = profile.draw(random, recordedKeys);
    const now = random.integer(EARLIEST, LATEST);
    const signing: Request = { do: "sign", format, options, now, input, signOptions };
    const expected = await reference.sign(signing);
    const signs: Case = {
      id,
      kind: "the port's tokens",
      comment: "random input",
      request: signing,
      expected,
      verifyOptions,
    };
    cases.push(signs);
    // Asking twice shows a nonce that is fixed, or derived from the input.
    if (profile.nonceOf?.(options, expected.token as string))
      cases.push({ ...signs, comment: "the same input again" });

    const keyIndex = random.integer(0, options.keys.length - 1);
    const { token } = await reference.sign({
      ...signing,
      options: { ...options, keys: [options.keys[keyIndex]] },
    });
    const verifies = async (kind: Kind, comment: string, now: number): Promise<Reading> => {
      const request: Request = { do: "verify", format, options, now, token, verifyOptions };
      const reading = await reference.verify(request);
      cases.push({
        id,
        kind,
        comment,
        request,
        expected: { result: reading.result, payload: reading.payload },
      });
      return reading;
    };
    const reading = await verifies(
      "our tokens",
      `signed with key ${keyIndex + 1} of ${options.keys.length}`,
      now,
    );
    for (const [comment, time] of edgesOf(reading)) await verifies("edges of time", comment, time);
  }
  return cases;
}
