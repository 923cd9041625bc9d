// All that a format's description is written with.
export { coveringTtl, NEEDS_TTL, otherSpellings, otherValues } from "./changes.js";
export { Expression } from "./expression.js";
export {
  type Addition,
  type Change,
  type Context,
  defineFormat,
  type Evidence,
  type Format,
  payloadKind,
  type Reading,
  type Setup,
  type Signed,
  tokenNameOf,
} from "./format.js";
export { base64Parts, type Part, splitParts } from "./parts.js";
export { mapSecrets, markSecrets, Secret, type SecretEncoding } from "./secret.js";
export {
  appliesTo,
  CLOCK,
  COMMON_SETTINGS,
  inSettingTerms,
  integer,
  nameSettings,
  type Setting,
  targetsOf,
  time,
} from "./setting.js";
export type { Instance, Named, Types } from "./types.js";
