export { decodeBase64, encodeBase64, fromBytes } from "#platform/codec.js";
export { md5, sha1, sha224, sha256, sha384, sha512 } from "#platform/hashes.js";
export { fromBase64, fromBase64url, fromHex, toBase64, toBase64url, toHex } from "./byte-helpers.js";
export {
  type ByteString,
  byte,
  decimal,
  int64BigEndian,
  int64LittleEndian,
  NO_BYTES,
  parseDecimal,
  readInt64LittleEndian,
  toBytes,
} from "./byte-string.js";
export {
  type BytesInput,
  decodeUtf8,
  encodeUtf8,
  isBytes,
  randomBytes,
  readBytes,
  readText,
  tryReadBytes,
  typeName,
} from "./bytes.js";
export { compareUtf8, constantTimeEqual } from "./compare.js";
export { type CookieAttributes, cookieWriter, isHttpName, readCookie, readCookies } from "./cookie.js";
export { type Duration, formatDuration, parseDuration, readDuration } from "./duration.js";
export { isTokenError, TokenError, type TokenErrorCode } from "./errors.js";
export { escapeControls, isPercentDecodable } from "./escape.js";
export { subtleCrypto } from "./globals.js";
export { isRecord, readJson } from "./json-reader.js";
export { writeJson, writeJsonMap } from "./json-writer.js";
export { generateKey, type KeyList, type Keys, keyRing, readKeyList, readSecret } from "./key-ring.js";
export { type HashFunction, nobleHash } from "./noble-hash.js";
export {
  checkFunction,
  checkOptions,
  definedOnly,
  readBoolean,
  readChoice,
  readInteger,
  refuseAnswer,
} from "./options.js";
export { byteViews, type ViewVerifier } from "./payload-views.js";
export type { AesCtr, AesGcmKey, Hash, Hmac, RsaNumbers, RsaPssKey } from "./platform.js";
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
  type Rejected,
  type Result,
  rejected,
  unwrap,
  type Verified,
} from "./results.js";
export { readSchema, type StandardSchema } from "./schema.js";
export { type CommonOptions, DEFAULT_MAX_TOKEN_LENGTH, readSettings, wholeSeconds } from "./settings.js";
export { decodeTextFile, detectEncoding } from "./text-file.js";
export { formatClockDigits, formatRfc3339, type Instant, parseClockDigits, parseRfc3339 } from "./time.js";
export { readTimeZone } from "./time-zone.js";
export type { Tokens, Traits, Verifier } from "./tokens.js";
export { parseOrThrow, screen, tooLarge, verifyMethods, withUrlHint } from "./verifier.js";
