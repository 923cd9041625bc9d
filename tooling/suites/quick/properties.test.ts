import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import * as any from "../../support/arbitraries.js";
import { subjects } from "./subjects.js";

describe.each(subjects)("$name", (subject) => {
  let format: Awaited<ReturnType<typeof subject.make>>;
  beforeAll(async () => {
    format = await subject.make();
  });

  test("every payload comes back as it was signed", () =>
    fc.assert(
      fc.asyncProperty(subject.payloads, async (payload) => {
        expect((await format.verify(await format.sign(payload), payload)).payload).toEqual(payload);
      }),
    ));

  test("no changed token verifies", () =>
    fc.assert(
      fc.asyncProperty(subject.payloads, any.edit, async (payload, edit) => {
        const token = await format.sign(payload);
        fc.pre(edit(token) !== token);
        expect((await format.tryVerify(edit(token), payload)).code).toMatch(/^(malformed|bad-signature)$/);
      }),
      { numRuns: 500 },
    ));

  test("tryVerify never throws", () =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.anything({ withTypedArray: true, withBigInt: true }), any.text),
        async (junk) => {
          expect((await format.tryVerify(junk)).ok).toBe(false);
        },
      ),
      { numRuns: 500 },
    ));
});
