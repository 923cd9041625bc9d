export { decodeBase64, encodeBase64, fromBytes } from "#platform/codec.js";
export { md5, sha1, sha224, sha256, sha384, sha512 } from "#platform/hashes.js";
export {
  checkFunction,
  checkOptions,
  definedOnly,
  readBoolean,
  readChoice,
  readInteger,
  refuseAnswer,
} from "./arguments/checks.js";
export { fieldOf, isBytes, isRecord, isThenable, typeName } from "./arguments/types.js";
export { constantTimeEqual } from "./bytes/constant-time.js";
export { escapeControls, isPercentDecodable } from "./bytes/escape.js";
export { fromBase64, fromBase64url, fromHex, toBase64, toBase64url, toHex } from "./bytes/hex-and-base64.js";
export { type BytesInput, readBytes, readText, tryReadBytes } from "./bytes/input.js";
export {
  byte,
  decimal,
  int64BigEndian,
  int64LittleEndian,
  parseDecimal,
  readInt64LittleEndian,
} from "./bytes/integers.js";
export { randomBytes } from "./bytes/random.js";
export { decodeTextFile, detectEncoding } from "./bytes/text-file.js";
export { decodeUtf8, encodeUtf8 } from "./bytes/utf8.js";
export { type CookieAttributes, cookieWriter, isHttpName, readCookie, readCookies } from "./go/cookie.js";
export { type Duration, formatDuration, parseDuration, readDuration } from "./go/duration.js";
export { readJson } from "./go/json-reader.js";
export { writeJson, writeJsonMap } from "./go/json-writer.js";
export { compareUtf8 } from "./go/string-order.js";
export { formatClockDigits, formatRfc3339, type Instant, parseClockDigits, parseRfc3339 } from "./go/time.js";
export { readTimeZone } from "./go/time-zone.js";
export { type ByteString, NO_BYTES, toBytes } from "./platform/byte-string.js";
export type { AesCtr, AesGcmKey, Hash, Hmac, RsaNumbers, RsaPssKey } from "./platform/contract.js";
export { needSubtleCrypto } from "./platform/globals.js";
export { type Awaitable, after } from "./token/awaitable.js";
export { changeFields } from "./token/changes.js";
export {
  type CommonOptions,
  DEFAULT_MAX_TOKEN_LENGTH,
  readSettings,
  type Settings,
  wholeSeconds,
} from "./token/common-options.js";
export { isTokenError, TokenError, type TokenErrorCode } from "./token/errors.js";
export type {
  Changes,
  Opened,
  Reading,
  Records,
  Rewrite,
  Saved,
  Stages,
  Tokens,
  Traits,
  Verifier,
} from "./token/interface.js";
export {
  compoundKeyRing,
  generateKey,
  type KeyList,
  type Keys,
  keyRing,
  readKeyList,
  readSecret,
} from "./token/key-ring.js";
export { type HashFunction, nobleHash } from "./token/noble-hash.js";
export { byteViews, type ViewVerifier } from "./token/payload-views.js";
export {
  type Accepted,
  accepted,
  badSignature,
  type Contents,
  contents,
  expired,
  isRejected,
  isSettled,
  malformed,
  orThrow,
  type Parsed,
  parsed,
  type Rejected,
  type Result,
  rejected,
  unwrap,
  type Verified,
} from "./token/results.js";
export { readSchema, type StandardSchema, schemaMethods } from "./token/schema.js";
export { openToken, stagesOf } from "./token/stages.js";
export {
  parseOrThrow,
  screen,
  tooLarge,
  tryParse,
  verifyMethods,
  withUrlHint,
} from "./token/verify-steps.js";
