import { expect, test } from "vitest";
import { createAuthlink, parseAppId, parseUnverified, secretFromParts } from "../src/index.js";

const app = { name: "My App", redirectUri: "https://example.com/cb", sessionDuration: "30m" };
const [key, otherKey] = [secretFromParts("a", "b"), secretFromParts("a", "c")];
const now = () => 0;
const links = createAuthlink({ keys: [key], app, now });

test("an app ID stands in for the app, if it belongs to one of the keys", () => {
  expect(parseAppId(links.appId)).toEqual({ ...app, sessionDuration: "30m0s" });
  const rotated = createAuthlink({ keys: [otherKey, key], appId: links.appId, now });
  expect(rotated.verify(links.sign("a"), { email: "a" }).keyIndex).toBe(1);
  expect(rotated.appId).not.toBe(links.appId);
  expect(() => createAuthlink({ keys: [otherKey], appId: links.appId })).toThrow(/appId belongs to none/);
});

test.each([
  [{ app: undefined }, /app or appId/],
  [{ appId: links.appId }, /app or appId/],
  [{ app: undefined, appId: "junk" }, /appId/],
  [{ app: { ...app, name: "é".repeat(11) } }, /app.name/],
  [{ app: { ...app, name: "a|b" } }, /app.name/],
  [{ app: { ...app, redirectUri: "https://intranet/" } }, /app.redirectUri/],
  [{ app: { ...app, sessionDuration: "29s" } }, /app.sessionDuration/],
  [{ app: { ...app, sessionDuration: 1800 } }, /unit/],
  [{ keyDerivation: "insecure" }, /keyDerivation/],
  [{ keys: ["a plain secret"] }, /secretFromParts/],
])("refuses %o", (wrong, message) => {
  expect(() => createAuthlink({ keys: [key], app, ...wrong })).toThrow(message);
});

test("a secret needs two parts, none of them undefined", () => {
  expect(() => secretFromParts("a", "")).toThrow(/two parts/);
  expect(() => secretFromParts("a", "b", undefined)).toThrow(/part 3/);
});

test("verify needs the email, and a lone surrogate is not U+FFFD", () => {
  const token = links.sign("\ufffd");
  expect(() => links.tryVerify(token)).toThrow(/email/);
  for (const email of ["\ud800", ""]) expect(links.tryVerify(token, { email }).code).toBe("bad-signature");
});

test("a token is valid up to the nanosecond of its expiry", () => {
  const at = (time) =>
    createAuthlink({ keys: [key], app: { ...app, sessionDuration: "30s1ns" }, now: () => 1.7e12 + time });
  const token = at(0).sign("a");
  expect(parseUnverified(token)).toEqual({ expiresAt: 1.7e12 + 30_000 });
  expect([30_000, 30_001].map((time) => at(time).tryVerify(token, { email: "a" }).ok)).toEqual([true, false]);
});

test("signs and verifies messages", () => {
  const signature = links.signMessage("data");
  expect(createAuthlink({ keys: [otherKey, key], app }).verifyMessage("data", signature)).toBe(true);
  expect([links.verifyMessage("date", signature), links.verifyMessage("data", undefined)]).toEqual([
    false,
    false,
  ]);
  expect(() => links.signMessage("")).toThrow(/empty/);
});
