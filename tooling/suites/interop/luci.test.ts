import { createLuciTokens } from "@tokenport/luci-tokens";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../support/arbitraries.js";
import { at, forAll, go, time } from "./harness.js";

const lifetime = fc.bigInt(1n, 10n ** 15n).map((ns) => `${ns}ns`);
const cases = fc.record({
  setup: fc.record({
    keys: fc.array(any.bytes(1), { minLength: 1, maxLength: 3 }),
    ttl: lifetime,
    version: fc.nat(255),
  }),
  embedded: any.embedded,
  state: any.bytes(0, 20),
  override: fc.oneof(fc.constant("0s"), lifetime),
  now: time,
});
const ours = (setup, now) => createLuciTokens({ ...setup, now: () => now });

test("both sign the same bytes, and each verifies them under a passive key", () =>
  forAll(cases, async ({ setup, embedded, state, override, now }) => {
    const token = await go.get("luci.sign", { ...setup, embedded, state, override }, at(now));
    expect(ours(setup, now).sign(embedded, { state, ttl: override })).toBe(token);
    const rotated = { ...setup, keys: setup.keys.toReversed() };
    expect(ours(rotated, now).verify(token, { state }).payload).toEqual(embedded);
    expect(await go.get("luci.verify", { ...rotated, token, state }, at(now))).toEqual(embedded);
  }));

test("both agree at the edges of a token's life", () =>
  forAll(cases, async ({ setup, embedded, state, override, now }) => {
    const token = ours(setup, now).sign(embedded, { state, ttl: override });
    const { expiresAt } = ours(setup, now).verify(token, { state });
    for (const then of [now - 30_001, now - 30_000, expiresAt, expiresAt + 1]) {
      const { error } = await go.ask("luci.verify", { ...setup, token, state }, at(then));
      expect(ours(setup, then).tryVerify(token, { state }).ok).toBe(error === undefined);
    }
  }));
