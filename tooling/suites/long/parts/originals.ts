// The formats whose Go original the oracle links.
import { isDeepStrictEqual } from "node:util";
import { formats } from "../../../support/formats.js";
import { base64, buffer, hmac, utf8 } from "../inputs/bytes.js";
import { luciFields } from "../inputs/json.js";
import { mutateBytes, oftenMutated } from "../inputs/mutate.js";
import * as seal from "../inputs/seal.js";
import { rfc3339, text } from "../inputs/text.js";
import type { Random } from "../random.js";
import type { Original, Times } from "./differential.js";

/** At least 30 s. Half of these end within a nanosecond or a millisecond of the verification. */
function lifetime(random: Random, { signedAt, verifiedAt }: Times): string {
  const age = BigInt(verifiedAt - signedAt) * 1_000_000n;
  const ns =
    age + BigInt(random.oneIn(2) ? random.pick([-1e6, -1, 0, 1, 1e6]) : random.below(2 ** 32) * 1000);
  return `${ns > 30e9 ? ns : 30e9}ns`;
}

export const luci: Original = {
  name: "luci-tokens",
  sign: "luci.sign",
  verify: "luci.verify",
  batch(random, times) {
    const newKey = (): string => random.bytes(1 + random.below(100));
    const key = newKey();
    const rotated = [...random.list(2, newKey), key];
    const options = { ttl: lifetime(random, times), version: random.below(256) };
    const open = (keys: string[], now: number) =>
      formats["luci-tokens"].createLuciTokens({ ...options, keys: keys.map(buffer), now: () => now });
    const [signer, verifier] = [open([key], times.signedAt), open(rotated, times.verifiedAt)];
    const [signWith, verifyWith] = [[base64(key)], rotated.map(base64)];

    return () => {
      const embedded = Object.fromEntries(
        random.list(3, () => [text(random).replace(/^_|^$/, "k"), text(random)]),
      );
      const state = random.bytes(random.below(2) * random.below(20));
      const override = random.oneIn(2) ? "0s" : lifetime(random, times);
      return {
        signArgs: { ...options, keys: signWith, state: base64(state), embedded, override },
        verifyArgs: { ...options, keys: verifyWith, state: base64(state) },
        isDeterministic: true,
        sign: () => signer.sign(embedded, { state: buffer(state), ttl: override }),
        tryVerify: (token) => verifier.tryVerify(token, { state: buffer(state) }),
        forge() {
          const fields = oftenMutated(random, utf8(luciFields(random, times.verifiedAt)));
          const version = random.oneIn(20) ? random.bytes(1) : String.fromCharCode(options.version);
          const signedState = random.oneIn(20) ? mutateBytes(random, state) : state;
          return seal.luci((message) => hmac(key, message), fields, version, signedState);
        },
        isSame: isDeepStrictEqual,
      };
    };
  },
};

export const authlink: Original = {
  name: "authlink",
  sign: "authlink.sign",
  verify: "authlink.verify",
  batch(random, times) {
    const { createAuthlink, secretFromParts } = formats.authlink;
    const parts = [random.bytes(1 + random.below(40)), random.bytes(1 + random.below(40))];
    const name = random.string(3 + random.below(4), [..."abZ0 <é使"]);
    const app = { name, redirectUri: "https://example.com/in", sessionDuration: lifetime(random, times) };
    const keyDerivation = random.pick(["hmac", "insecure-v0.0.1"] as const);
    const secret = secretFromParts(...parts.map(buffer));
    const open = (now: number) => createAuthlink({ keys: [secret], app, keyDerivation, now: () => now });
    const [signer, verifier] = [open(times.signedAt), open(times.verifiedAt)];
    const { appId } = signer;
    const seed =
      keyDerivation === "hmac" ? hmac(Buffer.from(secret).toString("latin1"), appId) : appId.slice(0, 32);
    const sealLink = seal.authlink(seed, appId);
    const setup = { parts: parts.map(base64), app, keyDerivation };

    return () => {
      const email = text(random) || "alice";
      return {
        signArgs: { ...setup, email },
        verifyArgs: { ...setup, email },
        // Go writes its zone's offset, and we write Z.
        isDeterministic: times.zone === "UTC",
        sign: () => signer.sign(email),
        tryVerify: (token) => verifier.tryVerify(token, { email }),
        forge() {
          const soon = new Date(times.verifiedAt + random.below(3) - 1).toISOString();
          const expiry = random.oneIn(4)
            ? soon.replace("Z", random.pick(["Z", "000001Z", "+00:01", "-00:01"]))
            : rfc3339(random);
          return sealLink(random.oneIn(20) ? `${email}x` : email, oftenMutated(random, expiry));
        },
        isSame: (payload) => payload === email,
      };
    };
  },
};
