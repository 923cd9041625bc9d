// securecookie beside its Go original.
import { isDeepStrictEqual } from "node:util";
import { isRecord, readJson } from "@tokenport/core-crypto";
import { createSecureCookie, isGoValue } from "@tokenport/securecookie";
import { untag } from "../../../../packages/inspector/src/text/tags.js";
import { base64, buffer, hmac, unbase64, utf8 } from "../inputs/bytes.js";
import { gob, SESSION } from "../inputs/gob.js";
import { json } from "../inputs/json.js";
import { mutateBytes, oftenMutated } from "../inputs/mutate.js";
import * as seal from "../inputs/seal.js";
import { integer, text } from "../inputs/text.js";
import { spell } from "../spell.js";
import type { Original } from "./differential.js";

const BUILT_IN =
  /^(\[\])?(bool|string|u?int(8|16|32|64)?|uintptr|float(32|64)|complex(64|128))$|^time\.Time$/;

/** Go wants a session, of types that its program has registered. We take any type, as we cannot know those. */
function needsGoTypes(payload: unknown): boolean {
  if (isGoValue(payload) ? payload.type !== SESSION : !isRecord(payload)) return true;
  const types = new Set<string>();
  spell(payload, types);
  return [...types].some((type) => type !== SESSION && !BUILT_IN.test(type));
}

/** The oracle keeps each value that it builds from a seed, and each type. */
const GO_VALUES = 20_000;

export const securecookie: Original = {
  name: "securecookie",
  sign: "securecookie.encode",
  verify: "securecookie.decode",
  batch(random, { signedAt, verifiedAt }) {
    const newPair = () => ({
      hashKey: random.bytes(1 + random.below(140)),
      blockKey: random.oneIn(2) ? undefined : random.bytes(random.pick([16, 24, 32])),
    });
    const pair = newPair();
    const rotated = [...random.list(1, newPair), pair];
    const age = Math.floor(verifiedAt / 1000) - Math.floor(signedAt / 1000);
    const nearAge = (): string => `${Math.max(0, age + random.below(3) - 1)}s`;
    const options = {
      name: random.pick(["session", "a|b", "é"]),
      ttl: random.pick(["0s", "720h", nearAge()]),
      minAge: random.oneIn(4) ? nearAge() : "0s",
      hash: random.pick(["sha256", "sha256", "sha512", "sha384", "sha224", "sha1", "md5"] as const),
      serializer: random.pick(["gob", "gob", "gob", "json", "bytes"] as const),
      maxTokenLength: 1_000_000,
    };
    const { name, hash, serializer } = options;
    const spelt = <Key>(pairs: (typeof pair)[], as: (bytes: string) => Key) =>
      pairs.map(({ hashKey, blockKey }) => ({
        hashKey: as(hashKey),
        blockKey: blockKey ? as(blockKey) : undefined,
      }));
    const open = (pairs: (typeof pair)[], now: number) =>
      createSecureCookie({ ...options, keys: spelt(pairs, buffer), now: () => now });
    const [signer, verifier] = [open([pair], signedAt), open(rotated, verifiedAt)];
    const reader = createSecureCookie({ ...options, keys: spelt([pair], buffer), ttl: "0s", minAge: "0s" });
    const [signWith, verifyWith] = [spelt([pair], base64), spelt(rotated, base64)];
    const crypt = (iv: string, data: string): string =>
      pair.blockKey ? seal.ctr(pair.blockKey, iv, data) : data;
    const ivLength = pair.blockKey ? 16 : 0;

    function forge(goToken: string): string {
      const data = unbase64(unbase64(goToken).split("|")[1] as string);
      const iv = data.slice(0, ivLength);
      const plain = random.oneIn(3)
        ? mutateBytes(random, crypt(iv, data.slice(ivLength)))
        : oftenMutated(random, serializer === "gob" ? gob(random, false) : utf8(`${json(random)}\n`));
      const issued = random.oneIn(4)
        ? integer(random, Math.floor(signedAt / 1000), 2)
        : `${Math.floor(signedAt / 1000)}`;
      const token = seal.securecookie(
        (message) => hmac(pair.hashKey, message, hash),
        utf8(name),
        issued,
        iv + crypt(iv, plain),
      );
      // Go allocates for a map's count before it reads an entry, which can be all of the machine's memory. So gob
      // with a number of three bytes or more goes there only if we accept it, and only then could it be a finding.
      const isRisky = serializer === "gob" && /[\xf8-\xfd]/.test(plain) && !reader.tryVerify(token).ok;
      return isRisky ? forge(goToken) : token;
    }

    function isSame(payload: unknown, theirs: unknown): boolean {
      if (serializer === "json") return isDeepStrictEqual(payload, readJson(theirs as string));
      return spell(payload) === spell(untag(theirs));
    }

    return () => {
      const value = {
        gob: () => ({ seed: random.below(GO_VALUES) }),
        json: () => ({ json: { user: text(random), list: random.list(3, () => random.below(2 ** 32) / 8) } }),
        bytes: () => ({ bytes: base64(random.bytes(1 + random.below(40))) }),
      }[serializer]();
      return {
        signArgs: { ...options, keys: signWith, ...value },
        verifyArgs: { ...options, keys: verifyWith },
        // An IV is random, and gob's type ids and map order vary between runs of Go.
        isDeterministic: !pair.blockKey && serializer !== "gob",
        sign: (goToken) => signer.sign(reader.verify(goToken).payload),
        tryVerify: verifier.tryVerify,
        forge,
        isSame,
        needsGoTypes: serializer === "gob" ? needsGoTypes : undefined,
      };
    };
  },
};
