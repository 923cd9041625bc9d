// Long messages take another path on some runtimes, so each hash's HMAC is held to one built from its digest.
import * as core from "@tokenport/core-crypto";
import type { Check } from "../../support/vectors/runner.js";

const { md5, sha1, sha224, sha256, sha384, sha512 } = core;
const pattern = (length: number): Uint8Array => Uint8Array.from({ length }, (_, i) => i * 7);

export const hmacChecks: Check[] = Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }).map(
  ([name, hash]) => ({
    name: `${name}'s HMAC is right at every size`,
    async run() {
      const digest = (message: Uint8Array): Uint8Array => core.toBytes(hash.digest(core.fromBytes(message)));
      const plain = core.nobleHash(
        Object.assign(digest, { outputLen: hash.size, blockLen: hash.size > 32 ? 128 : 64 }),
      );
      for (const key of [pattern(32), pattern(200)])
        for (const message of [0, 255, 256, 70_000].map((length) => core.fromBytes(pattern(length))))
          for (const encoding of ["binary", "hex", "base64url"] as const)
            if (hash.hmac(key)(message, encoding) !== plain.hmac(key)(message, encoding))
              throw new Error(`wrong for ${message.length} bytes in ${encoding}`);
    },
  }),
);
