// Go's url.Values.
import type { ByteString } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

/** `URLSearchParams`, spelt so that a project with neither the DOM's types nor Node's still compiles. */
export type SearchParams = typeof globalThis extends { URLSearchParams: new () => infer Params }
  ? Params
  : Iterable<[string, string]>;

export type Values = SearchParams | Readonly<Record<string, string | readonly string[]>>;

// `URLSearchParams` will not do: it leaves "*" alone and escapes "~", and Go does the opposite.
function queryEscape(text: string): string {
  return core
    .readText("each name and value", text)
    .replace(/[^\w.~-]/g, (byte) =>
      byte === " " ? "+" : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
    );
}

export function isSearchParams(value: unknown): value is SearchParams {
  return core.typeName(value) === "URLSearchParams";
}

function toPairs(values: Values): [string, string][] {
  if (isSearchParams(values)) return [...values];
  if (!core.isRecord(values))
    throw new TypeError(`values must be URLSearchParams or a record, not ${core.typeName(values)}`);
  return Object.entries(values).flatMap(([name, list]) =>
    [list].flat().map((value): [string, string] => [name, value]),
  );
}

/** Go's `Values.Encode`. */
export function encodeValues(values: Values): string {
  return toPairs(values)
    .sort((a, b) => core.compareUtf8(a[0], b[0]))
    .map(([name, value]) => `${queryEscape(name)}=${queryEscape(value)}`)
    .join("&");
}

/** Gives `undefined` for a bad escape, which `URLSearchParams` would silently replace. */
export function decodeValues(bytes: ByteString): SearchParams | undefined {
  const query = core.decodeUtf8(bytes);
  if (query === undefined || !core.isPercentDecodable(query)) return undefined;
  // The constructor drops one leading "?".
  return new URLSearchParams(`?${query}`);
}
