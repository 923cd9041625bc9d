// Ends sessions by what they hold. Go keeps no list of a user's sessions, so every record has to be read.
import { type Duration, isRejected, typeName } from "@tokenport/core-crypto";
import { type Session, toPlain } from "@tokenport/securecookie";
import { guarded, pagesOf } from "./guarded.js";
import type { Decoded, Layout } from "./layout.js";
import type { SessionStore } from "./store.js";

interface SetUp {
  store: SessionStore;
  timeout: Duration;
  layout: Pick<Layout<Decoded>, "prefix" | "decode">;
}

/** Few enough that a pool of the usual ten connections goes on serving requests. */
const DELETES_AT_ONCE = 4;

export async function revokeWhere(
  { store, timeout, layout }: SetUp,
  test: (values: Session) => unknown,
): Promise<number> {
  if (typeof test !== "function") throw new TypeError(`revokeWhere needs a function, not ${typeName(test)}`);
  let count = 0;
  for await (const page of pagesOf(store, layout.prefix, timeout)) {
    // A page may hold a key twice.
    const chosen = new Set<string>();
    for (const { key, data } of page) {
      const record = layout.decode(data);
      // The answer is awaited, since the promise of an async test would otherwise pass for everyone.
      if (!isRejected(record) && (await test(toPlain(record.values as Session)))) chosen.add(key);
    }
    for (const keys = [...chosen]; keys.length > 0; )
      await Promise.all(keys.splice(0, DELETES_AT_ONCE).map((key) => guarded(store, timeout).delete(key)));
    count += chosen.size;
  }
  return count;
}
