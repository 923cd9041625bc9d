import { readFileSync } from "node:fs";
import { createAuthlink, secretFromParts } from "@tokenport/authlink";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as any from "../../support/arbitraries.js";
import { at, forAll, go, time, ZONES } from "./harness.js";

const name = any.text.filter(
  (text) => !text.includes("|") && Buffer.byteLength(text) >= 3 && Buffer.byteLength(text) <= 20,
);
const app = fc.record({
  name,
  redirectUri: fc.stringMatching(
    /^https?:\/\/(localhost|[a-zA-Z0-9-]{1,8}\.[a-z0-9]{1,5})(:\d{1,5})?(\/[\w!#$&'()*+,./:;=?@[\]~-]{0,30})?$/,
  ),
  sessionDuration: fc.bigInt(30n * 10n ** 9n, 15_552_000n * 10n ** 9n).map((ns) => `${ns}ns`),
});
const parts = fc.tuple(any.bytes(1, 40), any.bytes(0, 3), any.bytes(1, 40));
const ours = ({ parts, ...options }, now = 0) =>
  createAuthlink({ keys: [secretFromParts(...parts)], ...options, now: () => now });

describe.each(["hmac", "insecure-v0.0.1"])("with the key derivation %s", (keyDerivation) => {
  const setup = fc.record({ parts, app, keyDerivation: fc.constant(keyDerivation) });

  test("both sign the same bytes, and agree on when they expire", () =>
    forAll(fc.tuple(setup, any.nonEmptyText, time), async ([setup, email, now]) => {
      const token = ours(setup, now).sign(email);
      expect(await go.get("authlink.sign", { ...setup, email }, at(now))).toBe(token);
      const { expiresAt } = ours(setup, now).verify(token, { email });
      for (const then of [expiresAt - 1, expiresAt, expiresAt + 1]) {
        const verdict = await go.get("authlink.verify", { ...setup, token, email }, at(then));
        expect(ours(setup, then).tryVerify(token, { email }).ok).toBe(verdict);
      }
      expect(await go.get("authlink.verify", { ...setup, token, email: `${email}x` }, at(now))).toBe(false);
    }));

  test("we verify what Go signs in any zone", () =>
    forAll(
      fc.tuple(setup, any.nonEmptyText, time, fc.constantFrom(...ZONES)),
      async ([setup, email, now, zone]) => {
        const token = await go.get("authlink.sign", { ...setup, email }, at(now, zone));
        const lifetime = Number(BigInt(setup.app.sessionDuration.slice(0, -2)) / 1_000_000n);
        expect(ours(setup, now).verify(token, { email }).expiresAt).toBe(now + lifetime);
      },
    ));

  test("signMessage is Go's Sign", () =>
    forAll(fc.tuple(setup, any.bytes(1)), async ([setup, data]) => {
      const signature = await go.get("authlink.signMessage", { ...setup, data });
      expect([ours(setup).signMessage(data), ours(setup).verifyMessage(data, signature)]).toEqual([
        signature,
        true,
      ]);
    }));
});

test("both take the same apps, and give them the same ID", () => {
  const damaged = fc.tuple(app, fc.constantFrom("name", "redirectUri"), any.edit);
  const apps = fc.oneof(
    damaged.map(([app, field, edit]) => ({ ...app, [field]: edit(app[field]).toWellFormed() })),
    fc
      .tuple(app, fc.constantFrom("29.999999999s", "30s", "4320h", "4320h1ns"))
      .map(([app, sessionDuration]) => ({ ...app, sessionDuration })),
    fc
      .tuple(app, fc.nat(80))
      .map(([app, length]) => ({ ...app, redirectUri: `http://a.b/${"x".repeat(length)}` })),
  );
  return forAll(fc.record({ parts, app: apps }), async (setup) => {
    const appId = await Promise.resolve(setup)
      .then((setup) => ours(setup).appId)
      .catch(() => undefined);
    expect(appId).toBe((await go.ask("authlink.appId", setup)).value);
  });
});

test("the Go release takes a token made without the secret, and the README's lines do not", async () => {
  const setup = { parts: [Uint8Array.of(1), Uint8Array.of(2)], app: fc.sample(app, 1)[0] };
  const { appId } = ours(setup);
  const expiry = "2030-01-01T00:00:00Z";
  // The app ID is all that goes into this: the forger's own secret is another.
  const forger = ours({ ...setup, parts: ["x", "y"], keyDerivation: "insecure-v0.0.1" });
  const message = new Uint8Array(
    await crypto.subtle.digest("SHA-256", Buffer.from(`${appId}victim${expiry}`)),
  );
  const token = `${Buffer.from(expiry).toString("base64url")}.${forger.signMessage(message)}`;
  const verdict = (keyDerivation) =>
    go.get(
      "authlink.verify",
      { ...setup, keyDerivation, token, email: "victim" },
      at(Date.UTC(2029, 11, 31, 23)),
    );
  expect([await verdict("insecure-v0.0.1"), await verdict("hmac")]).toEqual([true, false]);
});

test("the README's lines reject junk without a panic", () =>
  forAll(
    fc.tuple(
      parts,
      app,
      fc.oneof(
        any.text,
        any.text.map((text) => `${text}.${text}`),
      ),
    ),
    async ([parts, app, token]) => {
      expect(await go.get("authlink.verify", { parts, app, keyDerivation: "hmac", token, email: "a" })).toBe(
        false,
      );
    },
  ));

test("the README's lines give no token for an empty email", () =>
  forAll(fc.tuple(parts, app), async ([parts, app]) => {
    expect(await go.get("authlink.sign", { parts, app, keyDerivation: "hmac", email: "" })).toBe("");
  }));

test("the README shows the lines that the oracle runs", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const source = read("../../support/go-oracle/authlink_safe.go");
  expect(read("../../../packages/authlink/README.md")).toContain(source.slice(source.indexOf("func ")));
});
