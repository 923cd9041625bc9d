import { isRecord, readJson } from "@tokenport/core-crypto";

function unmark(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unmark);
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).map(([key, item]) => [key.slice(1), unmark(item)] as const);
  return new Proxy(Object.fromEntries(fields), { ownKeys: () => fields.map(([key]) => key) });
}

/**
 * Reads JSON whose objects keep the order of the text. JavaScript moves keys such as "2" to the front,
 * which would change the signed bytes, so each key is marked as text while it is parsed.
 */
export function readOrderedJson(text: string): unknown {
  if (readJson(text) === undefined) return undefined;
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g, (string, colon) =>
    colon ? `"_${string.slice(1)}` : string,
  );
  return unmark(readJson(marked));
}
