/** One UTF-16 unit as a JSON escape. */
export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/**
 * Escapes what could steer a terminal, forge a log line or reorder the text around it. Compact JSON
 * keeps its meaning under this.
 */
export function escapeControls(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g, unicodeEscape);
}

/** Whether every `%` starts an escape, and the escapes spell UTF-8. */
export function isPercentDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
