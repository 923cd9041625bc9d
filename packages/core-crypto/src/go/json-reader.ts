import { MAX_JSON_DEPTH } from "./json-writer.js";

type Container = Record<string, unknown>;

/** Whether a number may have been rounded. Throws if the nesting is too deep. */
function hasLargeNumber(value: unknown, depth: number): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object" || value === null) return false;
  if (depth >= MAX_JSON_DEPTH) throw new SyntaxError("nested too deeply");
  let found = false;
  if (Array.isArray(value)) for (const item of value) found = hasLargeNumber(item, depth + 1) || found;
  // `Object.values` would cost as much as the parsing.
  else for (const key in value) found = hasLargeNumber((value as Container)[key], depth + 1) || found;
  return found;
}

function quoteLargeIntegers(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  });
}

/** Where one reading has a number and the other a string, the string holds the exact digits. */
function restoreIntegers(rounded: unknown, quoted: unknown): unknown {
  if (typeof rounded === "number" && typeof quoted === "string") return BigInt(quoted);
  if (typeof rounded === "object" && rounded !== null) {
    // Every key is already an own property, so assigning to `__proto__` sets no prototype.
    for (const [key, item] of Object.entries(rounded)) {
      (rounded as Container)[key] = restoreIntegers(item, (quoted as Container)[key]);
    }
  }
  return rounded;
}

/** Reads JSON, with integers beyond 2^53 as `bigint`. Gives `undefined` if it is invalid or too deep. */
export function readJson(json: string | undefined): unknown {
  if (json === undefined) return undefined;
  try {
    const value: unknown = JSON.parse(json);
    return hasLargeNumber(value, 0) ? restoreIntegers(value, JSON.parse(quoteLargeIntegers(json))) : value;
  } catch {
    return undefined;
  }
}
