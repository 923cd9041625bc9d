// What a session's set-up needs beside the keys: its store if it has one, a schema, and `goTypes`.
import type { Addition, Evidence, Setup } from "../../model/index.js";
import { goTypesLines } from "./go-types-snippet.js";
import { schemaFor, schemaForUnread } from "./schema-snippet.js";
import { AUTOMATIC, storeFor } from "./store-snippet.js";
import { readStored, storeKeyOf } from "./stores.js";
import { fromTypedJson } from "./typed-json.js";
import type { Library, SecureCookie } from "./types.js";

/** Typed JSON has several spellings for some values, and a trip through gob leaves the one that the library gives. */
const asDecoded = (library: Library, json: unknown): unknown =>
  library.decodeGob(library.encodeGob(fromTypedJson(library, json)));

/** For gob, the payload is in typed JSON. */
export function addToSnippet(
  setup: Setup<SecureCookie>,
  { payload, related = [] }: Evidence,
  library: Library,
): Addition | undefined {
  const { schema, serializer = "gob", goTypes } = setup.options;
  if (serializer === "bytes") return undefined;
  const isGob = serializer === "gob";
  const held = isGob && payload !== undefined ? asDecoded(library, payload) : payload;

  // A cookie with a session in it needs no store, whatever else the text holds.
  const isId = storeKeyOf(held) !== undefined;
  const found = isId || held === undefined ? related.flatMap((data) => readStored(library, data) ?? []) : [];
  const fitting = found.filter(({ isScs }) => !isId || !isScs);
  const stored = fitting.find(({ session }) => session !== undefined) ?? fitting[0];
  const named = setup.extra.store === AUTOMATIC ? undefined : setup.extra.store;
  const chosen = named ?? (stored?.reading.holds?.extra.store as string | undefined);
  const isScs = stored?.isScs ?? chosen === "postgresstore";
  const store = isId || stored || chosen ? storeFor(setup, chosen, isScs) : undefined;

  // Where there is a store, text in the cookie is an id, of whatever form.
  const session = stored?.session ?? (store && typeof held === "string" ? undefined : held);
  const hasGoTypes = isGob || stored !== undefined;
  const guard =
    session === undefined ? schemaForUnread(store !== undefined) : schemaFor(session, hasGoTypes, library);
  const parts = [store, schema ? undefined : guard].filter((part) => part !== undefined);
  return {
    ...store,
    imports: parts.flatMap(({ imports }) => imports),
    helpers: parts.flatMap(({ helpers }) => helpers),
    lines: [
      ...parts.flatMap(({ lines }) => lines),
      ...(hasGoTypes && !goTypes ? goTypesLines(session, library) : []),
    ],
  };
}
