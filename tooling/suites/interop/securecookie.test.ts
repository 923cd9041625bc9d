import { createSecureCookie, generateKey } from "@tokenport/securecookie";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { untag } from "../../../packages/inspector/src/text/tags.js";
import * as any from "../../support/arbitraries.js";
import { folderWith } from "../../support/processes.js";
import { at, forAll, go, time } from "./harness.js";

const blockKey = fc.constantFrom(16, 24, 32).chain((length) => any.bytes(length, length));
const setups = (block) =>
  fc.record({
    keys: fc.array(fc.record({ hashKey: any.bytes(1), blockKey: block }), { minLength: 1, maxLength: 3 }),
    name: any.text,
    hash: fc.constantFrom("md5", "sha1", "sha224", "sha256", "sha384", "sha512"),
  });
const unencrypted = setups(fc.constant(undefined));
const either = setups(fc.option(blockKey, { nil: undefined }));
const ours = (setup, now) => createSecureCookie({ ...setup, now: () => now });

test("without a block key, both sign the same bytes", () =>
  forAll(fc.tuple(unencrypted, any.bytes(), any.text, time), async ([setup, bytes, text, now]) => {
    for (const [serializer, value, payload] of [
      ["bytes", { bytes }, bytes],
      ["json", { json: { text } }, { text }],
      ["gob", { sample: "a session id" }, "JBSWY3DPEHPK3PXP"],
    ]) {
      const token = await go.get("securecookie.encode", { ...setup, serializer, ...value }, at(now));
      const tokens = ours({ ...setup, serializer }, now);
      expect(tokens.sign(payload)).toBe(token);
      expect(tokens.verify(token).payload).toEqual(payload);
    }
  }));

test("each reads what the other encrypts, also under an old pair", () =>
  forAll(fc.tuple(either, any.text, time), async ([setup, text, now]) => {
    const rotated = { ...setup, keys: setup.keys.toReversed() };
    const theirs = await go.get("securecookie.encode", { ...setup, sample: "a user" }, at(now));
    expect(ours(rotated, now).verify(theirs).payload).toEqual({ user: "alice" });
    const token = ours(setup, now).sign({ text });
    expect(untag(await go.get("securecookie.decode", { ...rotated, token }, at(now)))).toEqual({ text });
  }));

test("both agree at the edges of a token's life", () =>
  forAll(fc.tuple(either, fc.nat(3), fc.nat(3), time), async ([keys, ttl, minAge, now]) => {
    const setup = { ...keys, ttl: `${ttl}s`, minAge: `${minAge}s` };
    const token = ours(setup, now).sign({});
    const second = now - (now % 1000);
    for (const then of [-1, minAge * 1000 - 1, minAge * 1000, ttl * 1000 + 999, ttl * 1000 + 1000]) {
      const { error } = await go.ask("securecookie.decode", { ...setup, token }, at(second + then));
      expect(ours(setup, second + then).tryVerify(token).ok).toBe(error === undefined);
    }
  }));

test("no changed cookie of Go's verifies", () =>
  forAll(fc.tuple(either, any.edit, time), async ([setup, edit, now]) => {
    const token = await go.get("securecookie.encode", { ...setup, sample: "five fields" }, at(now));
    expect(ours(setup, now).tryVerify(edit(token)).ok).toBe(edit(token) === token);
  }));

describe.each([undefined, generateKey()])("gorilla/sessions, case %#", (blockKey) => {
  const setup = { keys: [{ hashKey: generateKey(), blockKey }], name: "session" };
  const sessions = createSecureCookie(setup);

  test("a CookieStore's session is changed by each in turn", async () => {
    const { payload } = sessions.verify((await go.get("sessions.visit", setup)).token);
    expect(payload).toMatchObject({ visits: 1, _flash: ["from Go"], user: { type: "main.User" } });
    const user = { ...payload.user, value: { ...payload.user.value, Age: 31 } };
    const token = sessions.sign({ ...payload, user, visits: 10, _flash: ["from Node"] });
    const second = await go.get("sessions.visit", { ...setup, token });
    expect(second).toMatchObject({
      flashes: ["from Node"],
      user: "alice 31 2025-06-01T12:00:00.123456789+05:45",
    });
    expect(sessions.verify(second.token).payload.visits).toBe(11);
  });

  test("a FilesystemStore's cookie holds the session's id", async () => {
    const store = { ...setup, folder: folderWith() };
    const { token, id } = await go.get("sessions.visitFiles", store);
    expect(sessions.verify(token).payload).toBe(id);
    const again = await go.get("sessions.visitFiles", { ...store, token: sessions.sign(id) });
    expect(again).toMatchObject({ id, isNew: false });
  });
});
