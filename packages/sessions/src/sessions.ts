// The life of a session in a store. gorilla.ts and scs.ts say how its cookie and its record are laid out.
import type { Accepted, Changes, Rejected, Result, Saved, Settings, Traits } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { readTimeout, StoreError } from "@tokenport/core-crypto/store";
import { checkMethods, guarded, type SessionStore } from "./store.js";
import type { Sessions, SessionsOptions } from "./types.js";

interface Decoded {
  values: unknown;
  /** When the session ends, if the record tells and not the cookie. */
  deadline?: Date;
}

export interface Layout<Contents extends Decoded> {
  newId(): string;
  cookieOf(id: string): string;
  /** The payload is the id, in its exact form. */
  openCookie(token: string): Result<string>;
  /** The same, however old the cookie is: a later one may have kept its record alive. */
  openAnyCookie(token: string): Result<string>;
  keyOf(id: string): string;
  newRecord(values: unknown): Contents;
  /** Throws a `TypeError` for a record that Go would refuse. */
  encode(record: Contents): Uint8Array;
  decode(data: Uint8Array): Contents | Rejected;
  withChanges(values: unknown, changes: Changes): unknown;
  /** The milliseconds that a record lasts if it is written now. */
  ttlOf(record: Contents): number;
  /** Set if a record must be written again at each request. */
  isRolling?: boolean;
  traits: Pick<Traits, "hasIssuedAt" | "lifetime" | "cookieName" | "toPlain">;
}

export const SHARED_OPTIONS: string[] = ["store", "schema", "timeout", "prefix"];

/** Each attempt that fails means that another writer succeeded. This ends the loop if a store always says so. */
const MOST_ATTEMPTS = 1000;

function accept(
  { keyIndex, issuedAt, expiresAt }: Accepted<string>,
  { values, deadline }: Decoded,
): Result<unknown> {
  return core.accepted(values, keyIndex, { issuedAt, expiresAt: deadline?.getTime() ?? expiresAt });
}

function gone(): Rejected {
  return core.rejected("revoked", "the store has no such session: it was deleted or has expired");
}

export function createSessions<Contents extends Decoded>(
  { store, schema, timeout }: SessionsOptions<unknown>,
  settings: Settings,
  layout: Layout<Contents>,
): Sessions<unknown> {
  checkMethods(store);
  const patience = readTimeout(timeout);
  const visit = (): SessionStore => guarded(store, patience);
  const applySchema = schema === undefined ? (result: Result<unknown>) => result : core.readSchema(schema);

  function readId(token: unknown, open = layout.openCookie): Result<string> {
    return core.screen(token, settings.maxTokenLength) ?? open(token as string);
  }

  async function sign(values: unknown, signOptions?: never): Promise<string> {
    core.checkOptions("sign", signOptions, []);
    const id = layout.newId();
    const token = layout.cookieOf(id);
    const record = layout.newRecord(values);
    await visit().create(layout.keyOf(id), layout.encode(record), layout.ttlOf(record));
    return token;
  }

  async function verifyWhole(token: unknown): Promise<Result<unknown>> {
    const cookie = readId(token);
    if (!cookie.ok) return cookie;
    const data = await visit().get(layout.keyOf(cookie.payload));
    if (data === null) return gone();
    const record = layout.decode(data);
    return core.isRejected(record) ? record : accept(cookie, record);
  }

  async function tryVerify(token: unknown, verifyOptions?: never): Promise<Result<unknown>> {
    core.checkOptions("verify", verifyOptions, []);
    return applySchema(await verifyWhole(token));
  }

  /** Writes a record again, but only over what was read. So no other write is lost, and no logout is undone. */
  async function save(given: unknown, change?: (values: unknown) => unknown): Promise<Saved> {
    const id = core.orThrow(readId(given)).payload;
    const key = layout.keyOf(id);
    const token = layout.cookieOf(id);
    const cookie = core.orThrow(layout.openCookie(token));
    const records = visit();
    const verifySaved = (record: Contents): Result<unknown> => applySchema(accept(cookie, record));

    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const old = core.orThrow((await records.get(key)) ?? gone());
      const record = core.orThrow(layout.decode(old));
      const data = change ? layout.encode({ ...record, values: change(record.values) }) : old;
      // Were a change to bring a session into the schema, that would be a login under an id that may be planted.
      const before = core.orThrow(verifySaved(record));
      const after = change ? verifySaved(core.orThrow(layout.decode(data))) : before;
      if (!after.ok) throw new TypeError("the changes would leave a session that does not match the schema");
      if (await records.replace(key, old, data, layout.ttlOf(record)))
        return { token, verified: core.unwrap(after) };
    }
    throw new StoreError(`the session store refused to replace a record ${MOST_ATTEMPTS} times`);
  }

  async function update(token: unknown, changes: Changes): Promise<Saved> {
    if (!core.isRecord(changes))
      throw new TypeError(`changes must be an object, not ${core.typeName(changes)}`);
    return save(token, (values) => layout.withChanges(values, changes));
  }

  async function revoke(token: unknown): Promise<void> {
    const id = core.orThrow(readId(token, layout.openAnyCookie)).payload;
    await visit().delete(layout.keyOf(id));
  }

  return {
    sign,
    tryVerify,
    verify: (token: unknown, verifyOptions?: never) => tryVerify(token, verifyOptions).then(core.unwrap),
    update: async (token, changes) => (await update(token, changes)).token,
    revoke,
    traits: {
      ...layout.traits,
      payload: "json",
      signOptions: [],
      verifyOptions: [],
      now: settings.traits.now,
      tolerance: settings.tolerance,
      verifyWhole: schema === undefined ? undefined : verifyWhole,
      withChanges: layout.withChanges,
      records: {
        update,
        extend: (token) => save(token),
        revoke: async (token) => (readId(token, layout.openAnyCookie).ok ? revoke(token) : undefined),
        isDue: () => layout.isRolling === true,
      },
    },
  };
}
