import { argon2id } from "@noble/hashes/argon2.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../../tooling/support/arbitraries.js";
import { argon2idAnySalt } from "../src/argon2id.js";

test("equals noble for the salts that noble takes", () =>
  fc.assert(
    // A segment of over 128 blocks needs a second block of addresses.
    fc.asyncProperty(
      any.bytes(),
      any.bytes(8, 40),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(2, 3, 17, 130),
      async (pass, salt, p, segment) => {
        const m = 4 * p * segment;
        expect(await argon2idAnySalt(pass, salt, m, p)).toEqual(
          argon2id(pass, salt, { t: 1, m, p, dkLen: 32 }),
        );
      },
    ),
    { numRuns: 40 },
  ));
