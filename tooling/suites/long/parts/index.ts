import type { Part } from "../part.js";
import { differential } from "./differential.js";
import { PARSER_FUZZERS } from "./fuzz-parsers.js";
import { TOKEN_FUZZERS } from "./fuzz-tokens.js";
import { GOB_FUZZERS, GOB_GROWTHS } from "./gob.js";
import { authlink, luci } from "./originals.js";
import { securecookie } from "./securecookie.js";
import { GROWTHS } from "./shapes.js";
import { TIMINGS } from "./timing.js";

/** Roughly the slowest first, so that no core is left with a long part at the end. */
export const PARTS: Part[] = [
  ...[authlink, securecookie, luci].map(differential),
  ...TOKEN_FUZZERS,
  ...GOB_FUZZERS,
  ...PARSER_FUZZERS,
  ...GROWTHS,
  ...GOB_GROWTHS,
  ...TIMINGS,
];
