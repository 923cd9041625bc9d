import { createCipheriv } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { aesCtr } from "#platform/aes-ctr.js";
import * as any from "../../../tooling/support/arbitraries.js";
import { fromBytes } from "../src/index.js";

// The counter must carry through all 128 bits.
const ivs = fc.oneof(any.bytes(16, 16), fc.constant(new Uint8Array(16).fill(255)));

test.each([16, 24, 32])("AES-CTR with a key of %i bytes agrees with OpenSSL, in both directions", (size) =>
  fc.assert(
    fc.property(any.bytes(size, size), ivs, any.bytes(), (key, iv, data) => {
      const expected = createCipheriv(`aes-${size * 8}-ctr`, key, iv)
        .update(data)
        .toString("latin1");
      expect(aesCtr(key)(fromBytes(iv), fromBytes(data))).toBe(expected);
      expect(aesCtr(key)(fromBytes(iv), expected)).toBe(fromBytes(data));
    }),
  ),
);
