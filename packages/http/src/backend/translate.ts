// Turns the session of an entry of `accept` into one that `tokens` could hold.
import { type Accepted, isRecord, malformed, type Reading, type Rejected } from "@tokenport/core-crypto";
import { type Awaitable, after } from "../core/awaitable.js";
import type { AnyVerifier, Conversion } from "../options.js";
import { hasSchema, tryOn } from "./schema.js";

/** Gives the reading that `tokens` would have of an old token's session. */
export function translate(
  tokens: AnyVerifier,
  entry: Conversion<unknown, never>,
  { whole, result }: Reading,
): Awaitable<Reading | Rejected> {
  const holding = (payload: unknown): Accepted<unknown> => ({ ...whole, payload });
  const plainly = (payload: unknown): Reading => ({ whole: holding(payload), result: holding(payload) });
  if (entry.convert) return result.ok ? after(entry.convert(result.payload as never), plainly) : result;

  // A format that has no Go types would write a GoValue as { type, value }.
  const { toPlain } = entry.tokens.traits;
  const carry = (payload: unknown): unknown =>
    toPlain && !tokens.traits.toPlain ? toPlain(payload) : payload;
  const payload = carry(whole.payload);

  // A store's own cookie, which holds only an id, verifies under the same keys as a cookie that holds a session.
  if (tokens.traits.records && !isRecord(result.ok ? result.payload : payload))
    return malformed("its payload is not a session");

  if (!hasSchema(tokens)) {
    if (!result.ok) return result;
    // Fields that the old schema hid are left behind, since `tokens` has no schema to hide them from handlers.
    return plainly(carry(result.payload));
  }
  const tried = tryOn(tokens, payload);
  if (!hasSchema(entry.tokens))
    return { whole: holding(payload), result: tried.ok ? holding(tried.payload) : tried };
  // An old session that is anonymous must not become a login by being saved.
  if (!result.ok) return tried.ok ? result : { whole: holding(payload), result };
  // The old schema may be what turns the payload into one that `tokens` takes.
  return { whole: holding(tried.ok ? payload : carry(result.payload)), result };
}
