// The life of a session in a store. gorilla.ts and scs.ts say how its cookie and its record are laid out.
import type {
  Accepted,
  Changes,
  Opened,
  Reading,
  Rejected,
  Result,
  Rewrite,
  Saved,
  Settings,
} from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { readTimeout } from "@tokenport/core-crypto/store";
import { guarded, type Visit } from "./guarded.js";
import type { Decoded, IdCookie, Layout } from "./layout.js";
import { revokeWhere } from "./revoke-where.js";
import { checkMethods } from "./store.js";
import type { SessionsOptions, StoredSessions } from "./types.js";
import { findOrCreate, moveRecord, readRecord, recordWriter, type Write } from "./writer.js";

export const SHARED_OPTIONS: string[] = ["store", "schema", "timeout", "prefix", "maxLength", "goTypes"];

/** A reading that remembers its record, so that a change needs neither a second MAC nor a second read. */
interface Stored extends Opened {
  record: { id: Accepted<string>; data: Uint8Array };
}

/** A session that is not in the store yet. */
interface Draft {
  key: string;
  cookie: IdCookie;
  write: Write;
}

/** For `update` and `extend`, which keep the id. */
function refuseLoginAndLogout(before: Reading, after: Reading): false {
  // The session must already be logged in. Logging in here would keep an id that an attacker may have chosen.
  core.orThrow(before.result);
  if (after.result.ok) return false;
  throw new TypeError("the changes would leave a session that does not match the schema");
}

export function createSessions<Contents extends Decoded>(
  { store, schema, timeout }: SessionsOptions<unknown>,
  settings: Settings,
  layout: Layout<Contents>,
): StoredSessions<unknown> {
  checkMethods(store);
  const patience = readTimeout(timeout);
  const visit = (): Visit => guarded(store, patience);
  const changeRecord = recordWriter(visit);
  const applySchema = schema === undefined ? (result: Result<unknown>) => result : core.readSchema(schema);

  function readId(token: unknown, open = layout.openCookie): Result<string> {
    return core.screen(token, settings.maxTokenLength) ?? open(token as string);
  }

  /** Everyone who holds the same former token gets the same id, so parallel requests make one record between them. */
  function idAfter(formerToken: string): string {
    return layout.idOf(
      core.toBytes(core.sha512.digest(core.readText("token", `session after ${formerToken}`))),
    );
  }

  function read({ token, id }: IdCookie, data: Uint8Array, record = layout.decode(data)): Stored | Rejected {
    if (core.isRejected(record)) return record;
    const expiresAt = record.deadline?.getTime() ?? id.expiresAt;
    const whole = core.accepted(record.values, id.keyIndex, { issuedAt: id.issuedAt, expiresAt });
    return { token, whole, result: applySchema(whole), record: { id, data } };
  }

  function draft(values: unknown, signOptions?: object, id = layout.idOf(core.randomBytes(64))): Draft {
    core.checkOptions("sign", signOptions, layout.traits.signOptions);
    const record = layout.newRecord(values, signOptions);
    const write = { data: layout.encode(record), ttl: layout.ttlOf(record) };
    return { key: layout.keyOf(id), cookie: layout.cookieOf(id), write };
  }

  async function sign(values: unknown, signOptions?: object): Promise<string> {
    const { key, cookie, write } = draft(values, signOptions);
    await visit().create(key, write.data, write.ttl);
    return cookie.token;
  }

  const readDraft = ({ cookie, write }: Draft): Stored | Rejected => read(cookie, write.data);

  async function load(token: unknown, id = readId(token)): Promise<Stored | Rejected> {
    if (!id.ok) return id;
    const data = await readRecord(visit(), layout.keyOf(id.payload));
    return core.isRejected(data) ? data : read({ token: token as string, id }, data);
  }

  async function open(token: unknown, verifyOptions?: object): Promise<Stored | Rejected> {
    core.checkOptions("verify", verifyOptions, []);
    return load(token);
  }

  async function recheck(token: string, { result, record }: Reading & Partial<Stored>) {
    const newest = await load(token, record?.id);
    if (core.isRejected(newest)) return newest;
    // Go may have logged the user out by changing a field.
    return result.ok && !newest.result.ok ? newest.result : undefined;
  }

  async function tryVerify(token: unknown, verifyOptions?: never): Promise<Result<unknown>> {
    const opened = await open(token, verifyOptions);
    return core.isRejected(opened) ? opened : opened.result;
  }

  async function verifyWhole(token: unknown): Promise<Result<unknown>> {
    const opened = await open(token);
    return core.isRejected(opened) ? opened : opened.whole;
  }

  async function rewrite(from: Pick<Opened, "token"> & Partial<Stored>, plan: Rewrite) {
    const id = from.record?.id ?? core.orThrow(readId(from.token));
    const key = layout.keyOf(id.payload);
    const cookie = plan.renewsToken ? layout.cookieOf(id.payload) : { token: from.token, id };

    function change(old: Uint8Array) {
      const record = core.orThrow(layout.decode(old));
      const changed = plan.change ? { ...record, values: plan.change(record.values) } : record;
      const data = plan.change || layout.isSigned ? layout.encode(changed) : old;
      const before = core.orThrow(read(cookie, old, record));
      const after = plan.change ? core.orThrow(read(cookie, data)) : before;
      return {
        after,
        write: { data, ttl: layout.ttlOf(changed) },
        needsNewId: plan.needsNewId(before, after),
      };
    }

    function inPlace(old: Uint8Array) {
      const { after, write, needsNewId } = change(old);
      return needsNewId ? { outcome: undefined } : { write, outcome: after };
    }

    const kept = await changeRecord(key, inPlace, from.record?.data);
    if (kept) return { ...kept, hasNewId: false };
    const moved = await moveRecord(visit(), key, (old) =>
      draft(change(old).after.whole.payload, plan.signOptions),
    );
    return { ...core.orThrow(readDraft(moved)), hasNewId: true };
  }

  async function save(token: unknown, change?: Rewrite["change"]): Promise<Saved> {
    const plan = { change, needsNewId: refuseLoginAndLogout, renewsToken: true };
    const saved = await rewrite({ token: token as string }, plan);
    return { token: saved.token, verified: core.unwrap(saved.result) };
  }

  async function update(token: unknown, changes: Changes): Promise<Saved> {
    if (!core.isRecord(changes))
      throw new TypeError(`changes must be an object, not ${core.typeName(changes)}`);
    return save(token, (values) => layout.withChanges(values, changes));
  }

  async function adopt(formerToken: string, values: unknown): Promise<Opened> {
    const { key, cookie, write } = draft(values, undefined, idAfter(formerToken));
    return core.orThrow(read(cookie, await findOrCreate(visit(), key, write)));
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
    revokeWhere: (test) => revokeWhere({ store, timeout: patience, layout }, test),
    traits: {
      ...layout.traits,
      payload: "json",
      verifyOptions: [],
      now: settings.traits.now,
      tolerance: settings.tolerance,
      verifyWhole: schema === undefined ? undefined : verifyWhole,
      withChanges: layout.withChanges,
      stages: {
        tryVerify,
        open,
        preview: (values, signOptions) => readDraft(draft(values, signOptions)),
        recheck,
      },
      records: {
        rewrite,
        adopt,
        update,
        extend: (token) => save(token),
        revoke: async (token) => (readId(token, layout.openAnyCookie).ok ? revoke(token) : undefined),
        revokeAdopted: async (formerToken) => void (await visit().delete(layout.keyOf(idAfter(formerToken)))),
        isDue: () => layout.isRolling === true,
      },
    },
  };
}
