// All that the command and the page use.
export { type Explanation, explain, NOT_A_TOKEN } from "./explain/explain.js";
export { openSubject } from "./explain/subject.js";
export { FORMATS, formatNamed } from "./formats/index.js";
export {
  appliesTo,
  CLOCK,
  COMMON_SETTINGS,
  Expression,
  type Format,
  inSettingTerms,
  type Named,
  nameSettings,
  type Part,
  payloadKind,
  Secret,
  type SecretEncoding,
  type Setting,
  type Setup,
  targetsOf,
} from "./model/index.js";
export type { Candidate } from "./recognise/readings.js";
export { likeliestOf, type Recognition, recognise, warningsOf } from "./recognise/recognise.js";
export {
  lineOf,
  MAX_TEXT_LENGTH,
  overlap,
  type Spelling,
  singleOut,
  spellingsOf,
  TOO_LONG_TO_SEARCH,
} from "./recognise/spellings.js";
export { check, isAuthentic } from "./run/check.js";
export { open, signWith } from "./run/instance.js";
export { generateKey } from "./run/keygen.js";
export { collect, type Given, makeSetup, readOptions, type Values } from "./run/setup.js";
export { findJsonFault, lastLineOf } from "./text/json-fault.js";
export { asText, show, showInstant, showTime, toIndentedJson, toJson } from "./text/show.js";
export { untag } from "./text/tags.js";
