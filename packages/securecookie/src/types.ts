import type { CommonOptions, StandardSchema, Verifier } from "@tokenport/core-crypto";
import type { GoTypes } from "./gob/type-syntax.js";
import type { HashName, SecureCookieKeys } from "./keys.js";
import type { SerializerName } from "./serializers.js";

/** The `Values` of a gorilla session. */
export type Session = Record<string, unknown>;

/**
 * The Go types of a session's fields, by name. Each is written as for `goValue`.
 * @example const goTypes = { id: "int64", role: { type: "main.Role", declarations: { "main.Role": "string" } } };
 */
export type GoFieldTypes = Readonly<
  Record<string, string | { readonly type: string; readonly declarations?: GoTypes | undefined } | undefined>
>;

export interface SecureCookieOptions<T = Session> extends CommonOptions {
  keys: SecureCookieKeys;
  /** The cookie's name, which is signed with its value. */
  name: string;
  /** Go's `MaxAge`, in whole seconds. Default `"720h"`; `"0s"` is for ever. */
  ttl?: string;
  /** Go's `MinAge`: a younger token is `not-yet-valid`. Default none. */
  minAge?: string;
  /** Default `"sha256"`. */
  hash?: HashName;
  /** Default `"gob"`. */
  serializer?: SerializerName;
  /** The Go types that new fields get, such as `{ id: "int64" }`. A field that is there keeps its own. For gob only. */
  goTypes?: GoFieldTypes | undefined;
  /** Checks the payload of an authentic token. A mismatch is `malformed`. */
  schema?: StandardSchema<T>;
  /** Longer tokens are neither read nor made. Default 4096, as in Go. */
  maxTokenLength?: number;
}

export interface SecureCookie<Payload = Session, Input = Payload> extends Verifier<Payload> {
  /** Returns the cookie's value. With gob, a verified payload goes back to Go with the types that it came with. */
  sign(payload: Input): string;
}
