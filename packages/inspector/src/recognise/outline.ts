// A quick test that tells most words of a log from tokens, so that no reader has to see them.
import { DEFAULT_MAX_TOKEN_LENGTH } from "@tokenport/core-crypto";
import { FORMATS } from "../formats/index.js";
import { percentDecode } from "../text/manglings.js";
import { FOREIGN_OUTLINE } from "./foreign.js";

/** Less than this tells nothing, even of a token that was cut short. */
export const MIN_LENGTH = 12;
/** The formats' readers refuse anything longer. */
export const MAX_LENGTH: number = DEFAULT_MAX_TOKEN_LENGTH;

const LONG_BASE64 = /(?<![\w+/-])[\w+/-]{64}/;
// Joined into one pattern they would be slower, since those that look only at the start would be tried at every character.
const OUTLINES = [...FORMATS.flatMap(({ outlines }) => outlines), FOREIGN_OUTLINE, LONG_BASE64];
const fitsOutline = (text: string): boolean => OUTLINES.some((outline) => outline.test(text));

/** Errs on the side of yes. It looks past the damage that can be mended. */
export function mayBeToken(text: string): boolean {
  if (text.length < MIN_LENGTH || text.length > MAX_LENGTH) return false;
  if (fitsOutline(text)) return true;
  if (!/[\s"=%]/.test(text)) return false;
  const decoded = text.includes("%") ? percentDecode(percentDecode(text)) : text;
  return fitsOutline(decoded.replace(/[\s"=]/g, ""));
}
