// Reading a token without a key.
import type { Contents } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { parse } from "./securecookie.js";
import { detect, SERIALIZERS, type SerializerName } from "./serializers.js";

/** What a token shows of how it was made. */
export interface Description {
  /** The serialiser that reads the data. `"bytes"` means that no other does, so it may be encrypted. */
  serializer: SerializerName;
  payload: unknown;
  /** Unix milliseconds. */
  issuedAt: number;
  /** In bytes, which tells the hash: 32 for SHA-256, 64 for SHA-512. */
  macLength: number;
}

function parseWithMac(token: string): ReturnType<typeof parse> {
  const parts = parse(token);
  // MD5's is the shortest.
  return core.isRejected(parts) || parts.mac.length >= 16
    ? parts
    : core.malformed("it does not end in a MAC");
}

/**
 * Reads a token that is not encrypted, without a key. Anyone could have written the result.
 * @example parseUnverified(cookie).payload; // { user: "alice" }
 */
export function parseUnverified(
  token: unknown,
  options?: { serializer?: SerializerName },
): Contents<unknown> {
  core.checkOptions("parseUnverified", options, ["serializer"]);
  const { serializer = "gob" } = options ?? {};
  const { read } = core.readChoice("serializer", serializer, SERIALIZERS);
  const { data, issued } = core.parseOrThrow(token, parseWithMac);
  const payload = read(data);
  return core.orThrow(
    payload === undefined
      ? core.malformed(`the data does not decode as ${serializer}; it may be encrypted`)
      : core.contents(payload, { issuedAt: issued * 1000 }),
  );
}

/**
 * Like `parseUnverified`, for a token whose options you do not know. Anyone could have written the result.
 * @example describeUnverified(cookie); // { serializer: "gob", payload: { user: "alice" }, issuedAt, macLength: 32 }
 */
export function describeUnverified(token: unknown): Description {
  const { data, issued, mac } = core.parseOrThrow(token, parseWithMac);
  return { ...detect(data), issuedAt: issued * 1000, macLength: mac.length };
}
