// Each place where a session can be kept, with Go's side of it.
import { createSecureCookie, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions, createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { z } from "zod";
// By path, since that package's tests depend on this one.
import { memoryStore, withRevocation } from "../../../revocation/src/index.js";
import { key } from "./fixtures.js";

export const schema = z.preprocess(toPlain, z.object({ user: z.string().min(1) }));
const cookie = (options) => createSecureCookie({ keys: [key], name: "s", ...options });

/**
 * Each gives `make(options)`, whose instances share one store, and `end(token)`, which ends alice's login from
 * elsewhere. `around` may wrap the store's methods.
 */
export const HOMES = {
  "a signed cookie": (now) => ({ make: (options) => cookie({ now, ...options }) }),

  "a cookie under revocation"(now, around = (store) => store) {
    const memory = memoryStore({ now });
    const store = around({
      get: (keys) => memory.get(keys),
      add: (...call) => memory.add(...call),
      raise: (...call) => memory.raise(...call),
    });
    const subject = ({ payload }) => payload.user ?? [];
    const make = (options) =>
      withRevocation(cookie({ now, ...options }), { store, subject, loginTimeField: "at" });
    return { make, end: () => make({ schema }).revokeSubject("alice") };
  },

  "gorilla's store"(now, around = (store) => store) {
    const store = around(memorySessionStore({ now }));
    const make = (options) =>
      createGorillaSessions({ keys: [key], name: "s", store, now, timeout: "1m", ...options });
    return { make, end: (token) => make().revoke(token), isStored: true, store };
  },

  "scs's store"(now, around = (store) => store) {
    const store = around(memorySessionStore({ now }));
    const make = (options) => createScsSessions({ store, now, timeout: "1m", ...options });
    return { make, end: (token) => make().revoke(token), isStored: true, store };
  },
};

/** A session's plain values, less the login time. */
export function fieldsOf(payload) {
  const { at: _at, ...fields } = toPlain(payload);
  return fields;
}
