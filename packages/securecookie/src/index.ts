export {
  fromBase64,
  fromBase64url,
  fromHex,
  generateKey,
  isTokenError,
  TokenError,
  toBase64,
  toBase64url,
  toHex,
} from "@tokenport/core-crypto";
export type * from "@tokenport/core-crypto/types";
export { decodeGob, encodeGob } from "./gob/codec.js";
export { type GoValue, isGoValue } from "./gob/go-value.js";
export { goValue } from "./gob/new-value.js";
export type { GoTypes } from "./gob/type-syntax.js";
export type { HashName, SecureCookieKey, SecureCookieKeys } from "./keys.js";
export { goTypesOf } from "./plain/go-types-of.js";
export { type GoTyping, goTyping } from "./plain/go-typing.js";
export { toPlain } from "./plain/to-plain.js";
export { withChanges } from "./plain/with-changes.js";
export { createSecureCookie } from "./securecookie.js";
export type { SerializerName } from "./serializers.js";
export type * from "./types.js";
export {
  type Description,
  describeUnverified,
  parseUnverified,
  tryDescribeUnverified,
  tryParseUnverified,
} from "./unverified.js";
