// Reading a token without a key.
import type { Contents, Parsed } from "@tokenport/core-crypto";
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
  return core.orThrow(tryParseUnverified(token, options)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(
  token: unknown,
  options?: { serializer?: SerializerName },
): Parsed<Contents<unknown>> {
  core.checkOptions("parseUnverified", options, ["serializer"]);
  const { serializer = "gob" } = options ?? {};
  const { read } = core.readChoice("serializer", serializer, SERIALIZERS);
  const parts = core.tryParse(token, parseWithMac);
  if (core.isRejected(parts)) return parts;
  const payload = read(parts.data);
  return payload === undefined
    ? core.malformed(`the data does not decode as ${serializer}; it may be encrypted`)
    : core.parsed(core.contents(payload, { issuedAt: parts.issued * 1000 }));
}

/**
 * Like `parseUnverified`, for a token whose options you do not know. Anyone could have written the result.
 * @example describeUnverified(cookie); // { serializer: "gob", payload: { user: "alice" }, issuedAt, macLength: 32 }
 */
export function describeUnverified(token: unknown): Description {
  return core.orThrow(tryDescribeUnverified(token)).unverified;
}

/**
 * Like `describeUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryDescribeUnverified(word); if (result.ok) console.log(result.unverified.serializer);
 */
export function tryDescribeUnverified(token: unknown): Parsed<Description> {
  const parts = core.tryParse(token, parseWithMac);
  if (core.isRejected(parts)) return parts;
  return core.parsed({ ...detect(parts.data), issuedAt: parts.issued * 1000, macLength: parts.mac.length });
}
