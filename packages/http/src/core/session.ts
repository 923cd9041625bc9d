// What `auth.session` gives: gorilla's `Values` and `Save`. It only gathers edits, which save.ts writes.
import { type Changes, fieldOf, isRecord, typeName } from "@tokenport/core-crypto";
import type { RequestSession } from "../session-types.js";
import { applyEdits, type Edit, isEqual } from "./edits.js";
import { save, sessionIn } from "./save.js";
import type { Send } from "./turns.js";
import type { Visit } from "./visit.js";
import { readLoginOptions } from "./writes.js";

const FLASH = "_flash";
const EMPTY = {};

function checkName(name: unknown): string {
  if (typeof name === "string") return name;
  throw new TypeError(`a field's name must be a string, not ${typeName(name)}`);
}

function asFlashes(value: unknown, key: string): unknown[] {
  const list = value ?? [];
  if (Array.isArray(list)) return list;
  throw new TypeError(`the field ${JSON.stringify(key)} must hold a list of flashes, not ${typeName(value)}`);
}

/** Takes out one item for each that was seen, and so keeps a flash that another request has added since. */
function unseen(flashes: unknown[], seen: readonly unknown[]): unknown[] | undefined {
  const left = [...flashes];
  for (const flash of seen) {
    const index = left.findIndex((other) => isEqual(other, flash));
    if (index >= 0) left.splice(index, 1);
  }
  return left.length > 0 ? left : undefined;
}

/** `saveTo` is the adapter's `save`. It is given the call's argument, and the write, to which it says how to send. */
export type SaveTo<Reply, Saved> = (reply: Reply, write: (send: Send) => Promise<void>) => Promise<Saved>;

export async function openSession<Request, Reply, Saved>(
  visit: Visit<Request>,
  saveTo: SaveTo<Reply, Saved>,
): Promise<RequestSession<(reply: Reply) => Promise<Saved>>> {
  const { setUp, state } = visit;
  const { fields, traits } = setUp;
  if (traits.payload === "text" || traits.payload === "bytes")
    throw new TypeError(
      `session needs a payload that is an object, but this format's is ${traits.payload}; use login and logout`,
    );
  const found = await visit.current();
  if (!visit.shown) visit.show(found);

  // Each edit is made once, unless another write changes the session that it was made on.
  let last: { start: unknown; edits: readonly Edit[]; payload: unknown; plain?: unknown } | undefined;
  function draftOf(start: unknown, edits: readonly Edit[]) {
    if (!last || last.start !== start || last.edits !== edits)
      last = { start, edits, payload: applyEdits(fields, start, edits) };
    return last;
  }
  const draft = () => draftOf(sessionIn(visit.found)?.whole.payload ?? EMPTY, state.edits);

  /** An edit that does not fit throws here, and is not kept. */
  function edit(next: Edit): void {
    const { start, payload } = draft();
    last = { start, payload: applyEdits(fields, payload, [next]), edits: [...state.edits, next] };
    state.edits = last.edits;
  }
  const replace = (changes: Changes): void => edit({ changes: () => changes });

  function get<T>(name: string): T | undefined {
    const current = draft();
    current.plain ??= fields.toPlain(current.payload);
    const value = fieldOf(current.plain, checkName(name));
    // A copy, so that a handler which changes a list has not changed the session until it calls `set`.
    return (typeof value === "object" ? fields.toPlain(value) : value) as T | undefined;
  }

  return {
    get values() {
      return fields.toPlain(draft().payload) as Record<string, unknown>;
    },
    get,
    set: (name, value) => replace({ [checkName(name)]: value }),
    delete(name) {
      if (get(name) !== undefined) replace({ [name]: undefined });
    },
    pop<T>(name: string) {
      const [value, seen] = [get<T>(name), get(name)];
      // Another request may have put a new value there, which no one has seen yet.
      if (seen !== undefined)
        edit({ changes: (read) => (isEqual(read(name), seen) ? { [name]: undefined } : {}) });
      return value;
    },
    addFlash(value, key = FLASH) {
      checkName(key);
      if (value === undefined) throw new TypeError("addFlash needs a value");
      edit({ changes: (read) => ({ [key]: [...asFlashes(read(key), key), value] }) });
    },
    flashes<T>(key = FLASH) {
      const [flashes, seen] = [asFlashes(get(key), key), asFlashes(get(key), key)];
      if (seen.length > 0) edit({ changes: (read) => ({ [key]: unseen(asFlashes(read(key), key), seen) }) });
      return flashes as T[];
    },
    login(given, signOptions) {
      if (!isRecord(given))
        throw new TypeError(`login takes an object of the fields to set, not ${typeName(given)}`);
      edit({ intent: "login", changes: () => given, signOptions: readLoginOptions(setUp, signOptions) });
    },
    renewId: () => edit({ intent: "new-id" }),
    logout: () => edit({ intent: "logout" }),
    save: (reply) =>
      saveTo(reply, (send) => save(visit, (start, edits) => draftOf(start, edits).payload, send)),
  };
}
