// securecookie with Go's types, and what the older formats gained.
import assert from "node:assert/strict";
import { readText } from "@tokenport/core-crypto";
import { aesCtr } from "@tokenport/core-crypto/aes-ctr";
import {
  createSecureCookie,
  describeUnverified,
  fromHex,
  type GoValue,
  generateKey,
  goValue,
  isGoValue,
  parseUnverified,
  type SecureCookieKey,
  type Session,
  toHex,
} from "@tokenport/securecookie";
import { createSouth } from "@tokenport/south";
import { createUua, createUuaDecoder, deriveKey, generateKey as generateUuaKey } from "@tokenport/uua";
import { z } from "zod";

const keys = [generateKey()];
const pair: SecureCookieKey = { hashKey: generateKey(), blockKey: generateKey() };

const sessions = createSecureCookie({ keys: [pair, ...keys], name: "session", ttl: "24h" });
const payload: Session = sessions.verify(sessions.sign({ user: "alice", visits: 3 })).payload;
assert.deepEqual(payload, { user: "alice", visits: 3 });
assert.equal(sessions.verify(sessions.sign({ ...payload, visits: 4 })).payload.visits, 4);
const renamed = createSecureCookie({ keys: [pair], name: "other" }).tryVerify(sessions.sign(payload));
assert.equal(!renamed.ok && renamed.code, "bad-signature");

type User = GoValue<{ Name: string; Age?: number }>;
const typed = createSecureCookie({
  keys,
  name: "session",
  schema: z.looseObject({ user: z.custom<User>((user) => isGoValue(user) && user.type === "main.User") }),
});
const declarations = {
  "main.User": "struct { Name string; Age uint8; Roles []main.Role; Boss *main.User }",
  "main.Role": "string",
};
const token = typed.sign({
  user: goValue("main.User", { Name: "alice" }, declarations),
  tags: goValue("[]string", ["a"]),
  price: goValue("float64", 3),
  seen: new Date(),
});
const read = typed.verify(token).payload;
assert.deepEqual(read.user.value, { Name: "alice", Age: 0, Roles: [], Boss: null });
const older = typed.sign({ ...read, user: { ...read.user, value: { ...read.user.value, Age: 31 } } });
assert.equal(typed.verify(older).payload.user.value.Age, 31);
assert.equal(sessions.verify(token).keyIndex, 1);
assert.equal(describeUnverified(token).serializer, "gob");

const json = createSecureCookie({ keys, name: "session", serializer: "json", hash: "sha512" });
assert.deepEqual(parseUnverified(json.sign({ a: [1] }), { serializer: "json" }).payload, { a: [1] });
const bytes = createSecureCookie({ keys, name: "session", serializer: "bytes" });
assert.equal(toHex(bytes.verify(bytes.sign(fromHex("00ff"))).payload), "00ff");

assert.doesNotMatch(createSouth({ keys, cookieSecure: false }).cookie("alice"), /Secure/);

const { pass, salt, rsaKey } = await generateUuaKey();
const aesKey = await deriveKey({ pass, salt });
const uua = await createUua({ keys: [{ aesKey, rsaKey }] });
const sealed = await uua.sign({ user: "alice", generation: 2 });
const outdated = await uua.tryVerify(sealed, { minGeneration: 3 });
assert.equal(!outdated.ok && outdated.code, "revoked");
const decoder = await createUuaDecoder({ keys: [{ aesKey }] });
assert.equal((await decoder.decodeUnverified(sealed)).payload.user, "alice");

const [cipher, iv] = [aesCtr(aesKey), readText("iv", "sixteen letters.")];
assert.equal(cipher(iv, cipher(iv, readText("text", "hello"))), "hello");
