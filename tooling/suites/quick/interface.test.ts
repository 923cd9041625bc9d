// What every format promises, whatever its layout.
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { HOUR, NOW, subjects } from "./subjects.js";

const require = createRequire(import.meta.url);

describe.each(subjects)("$name", async (subject) => {
  const format = await subject.make();
  const token = await format.sign();

  test.each([[undefined], [""], [new Uint8Array()], [7]])("refuses the key %o at set-up", async (key) => {
    await expect(subject.make({ keys: [key] })).rejects.toThrow(/keys\[0\]/);
  });

  test.each([
    ["keys", undefined],
    ["keys", []],
    ["keys", "secret"],
    ["expiresIn", "1h"],
    ["now", 5],
    ["maxTokenLength", Number.NaN],
    ["clockTolerance", "-1s"],
  ])("names the option in a TypeError for %s: %o", async (option, value) => {
    const error = await subject.make({ [option]: value }).catch((error) => error);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(option);
  });

  test.each([86400, "86400"])("asks for a unit in the duration %o", async (clockTolerance) => {
    await expect(subject.make({ clockTolerance })).rejects.toThrow(/unit/);
  });

  test("refuses a misspelt option of sign and verify", async () => {
    await expect(async () => format.tokens.sign(subject.sample, { tll: "1h" })).rejects.toThrow(/"tll"/);
    await expect(async () => format.tokens.tryVerify(token, { tll: "1h" })).rejects.toThrow(/"tll"/);
  });

  test("takes an option that is undefined as not given", async () => {
    const unset = (names) => Object.fromEntries(names.map((name) => [name, undefined]));
    const error = await subject.make({ tll: 1 }).catch((error) => error);
    const names = /it takes (.*)/.exec(error.message)[1].split(", ");
    const given = { keys: [subject.keys[0]], now: () => NOW, ...subject.options };
    const { tokens } = await subject.make({ ...unset([...names, "other"]), ...given });
    const signed = await tokens.sign(subject.sample, {
      ...unset(["ttl", "state", "expiresAt"]),
      ...subject.signOptions,
    });
    const verifyOptions = {
      ...unset(["as", "state", "minGeneration"]),
      ...subject.verifyOptions?.(subject.sample),
    };
    expect(await tokens.verify(signed, verifyOptions)).toEqual(await format.verify(token));
  });

  test("does not take a Date or a Map for no options", async () => {
    for (const options of [new Date(), new Map([["ttl", "1h"]])])
      await expect(async () => format.tokens.sign(subject.sample, options)).rejects.toThrow(
        /takes an object/,
      );
  });

  test("lists in its traits the options that sign and verify take", async () => {
    const { signOptions, verifyOptions } = format.tokens.traits;
    const takes = (names) => new RegExp(`it takes ${names.join(", ") || "none"}$`);
    await expect(async () => format.tokens.sign(subject.sample, { tll: 1 })).rejects.toThrow(
      takes(signOptions),
    );
    await expect(async () => format.tokens.verify(token, { tll: 1 })).rejects.toThrow(takes(verifyOptions));
  });

  test("calls a missing token malformed", async () => {
    expect(await format.tryVerify(undefined)).toMatchObject({ ok: false, code: "malformed" });
  });

  test("neither reads nor makes a token over maxTokenLength", async () => {
    expect((await (await subject.make({ maxTokenLength: token.length })).tryVerify(token)).ok).toBe(true);
    const tight = await subject.make({ maxTokenLength: token.length - 1 });
    expect((await tight.tryVerify(token)).code).toBe("too-large");
    await expect(tight.sign()).rejects.toThrow(/maxTokenLength/);
    expect((await format.tryVerify("A".repeat(1_048_577))).code).toBe("too-large");
  });

  test("carries a payload larger than the working memory", async () => {
    const payload = subject.holding("x".repeat(200_000));
    expect((await format.verify(await format.sign(payload), payload)).payload).toEqual(payload);
  });

  test("every signer works with every verifier of the next stage of a rotation", async () => {
    const [oldKey, newKey] = subject.keys;
    const stages = [[oldKey], [oldKey, newKey], [newKey, oldKey], [newKey]];
    const services = await Promise.all(stages.map((keys) => subject.make({ keys })));
    for (const [s, signer] of services.entries()) {
      for (const [v, verifier] of services.entries()) {
        const result = await verifier.tryVerify(await signer.sign());
        expect(result.ok ? result.keyIndex : -1).toBe(stages[v].indexOf(stages[s][0]));
      }
    }
  });

  test("refuses to sign a lone surrogate", async () => {
    await expect(format.sign(subject.holding("a\ud800"))).rejects.toThrow(TypeError);
  });

  test("names a URL as the likely cause of a mangled token", async () => {
    expect((await format.tryVerify(`${token}%3D`)).message).toMatch(/percent-encoded.*URL/);
    expect((await format.tryVerify(`${token.slice(0, 3)} ${token.slice(4)}`)).message).toMatch(/"\+".*URL/);
  });

  test("keeps the token and its payload out of messages", async () => {
    const { message } = await format.tryVerify(`${token.slice(0, -6)}AAAAAA`);
    expect(message).not.toMatch(/alice|AAAAAA/);
  });

  test("shows no key when logged", () => {
    const shown = inspect(format.tokens, { depth: null, showHidden: true });
    expect(shown).not.toMatch(/Uint8Array|Buffer|KeyObject|@ABCDEFG|PRIVATE/);
  });

  test("throws errors that both builds recognise", async () => {
    const commonJs = require(`@tokenport/${subject.name}`);
    expect(commonJs.TokenError).not.toBe(subject.module.TokenError);
    const error = await format.verify("junk").catch((error) => error);
    expect([commonJs.isTokenError(error), error instanceof commonJs.TokenError]).toEqual([true, true]);
    expect(new commonJs.TokenError("expired", "")).toBeInstanceOf(subject.module.TokenError);
    expect(new Error("other")).not.toBeInstanceOf(subject.module.TokenError);
  });

  test("makes keys that it takes", async () => {
    const fresh = await subject.make({ keys: [await subject.module.generateKey()] });
    expect((await fresh.tryVerify(await fresh.sign())).ok).toBe(true);
    expect((await fresh.tryVerify(token)).ok).toBe(false);
  });
});

describe.each(subjects.filter(({ expires }) => expires))("$name, in time", async (subject) => {
  const token = await (await subject.make()).sign();
  const late = () => NOW + HOUR + 2000;

  test("is expired two seconds late, unless the tolerance covers it", async () => {
    const strict = await subject.make({ now: late });
    expect(await strict.tryVerify(token)).toMatchObject({ code: "expired", expiresAt: NOW + HOUR });
    await expect(strict.verify(token)).rejects.toMatchObject({ code: "expired", expiresAt: NOW + HOUR });
    expect((await (await subject.make({ now: late, clockTolerance: "5s" })).tryVerify(token)).ok).toBe(true);
  });

  test("dates one token as signAt says, to within its timeStep", async () => {
    const { tokens, sign, verify } = await subject.make({ clockTolerance: "2s" });
    const { signAt, timeStep, tolerance } = tokens.traits;
    const lifeOf = async (token) => (await verify(await token)).expiresAt - NOW;
    expect(await lifeOf(signAt(NOW + 2 * timeStep - 1, sign))).toBe(HOUR + timeStep);
    expect([await lifeOf(sign()), tolerance]).toEqual([HOUR, 2000]);
  });

  test("checks the signature before the expiry", async () => {
    const stranger = await subject.make({ now: late, keys: [subject.keys[1]] });
    expect((await stranger.tryVerify(token)).code).toBe("bad-signature");
  });

  test.each([Number.NaN, undefined, "1", Number.NEGATIVE_INFINITY])(
    "lets nothing in when the clock says %o",
    async (time) => {
      await expect((await subject.make({ now: () => time })).tryVerify(token)).rejects.toThrow(/now must/);
    },
  );

  test("survives a clock that re-enters the library", async () => {
    const inner = await subject.make({ keys: [subject.keys[1]] });
    const now = () => {
      void inner.sign(subject.holding("intruder"));
      return NOW;
    };
    const outer = await subject.make({ now });
    expect((await outer.verify(await outer.sign())).payload).toEqual(subject.sample);
    expect((await outer.verify(token)).payload).toEqual(subject.sample);
  });
});

describe.each(subjects.filter(({ hmac }) => hmac))("$name, with HMAC keys", async (subject) => {
  const token = await (await subject.make()).sign();

  test("copies its keys", async () => {
    const key = subject.keys[0].slice();
    const format = await subject.make({ keys: [key] });
    key.fill(0);
    expect(await format.sign()).toBe(token);
  });

  test("takes bytes from another realm", async () => {
    const key = runInNewContext("Uint8Array.from(key)", { key: subject.keys[0] });
    expect(await (await subject.make({ keys: [key] })).sign()).toBe(token);
  });

  test("takes a string key as its UTF-8, even if it looks like hex or ends in a line break", async () => {
    for (const key of ["61".repeat(16), `${"é".repeat(15)}x\n`]) {
      const fromText = await (await subject.make({ keys: [key] })).sign();
      expect(fromText).toBe(await (await subject.make({ keys: [new TextEncoder().encode(key)] })).sign());
    }
  });

  // Vitest fails the run on an unhandled rejection.
  test("refuses an async key function, and leaves no rejection unhandled", async () => {
    const format = await subject.make({ keys: () => Promise.reject(new Error("store down")) });
    await expect(format.tryVerify(token)).rejects.toThrow(/keys must be a list of keys, not Promise/);
  });

  test("follows a key function, even one that overwrites its key in place", async () => {
    const keys = [subject.keys[0].slice()];
    const format = await subject.make({ keys: () => keys });
    expect((await format.verify(token)).keyIndex).toBe(0);
    keys.unshift(subject.keys[1]);
    expect((await format.verify(token)).keyIndex).toBe(1);
    keys[1].fill(9);
    expect((await format.tryVerify(token)).code).toBe("bad-signature");
  });

  test.each([[[]], [undefined], [[""]], [Promise.resolve([])]])(
    "lets nothing in once the key function gives %o",
    async (bad) => {
      let keys = [subject.keys[0]];
      const format = await subject.make({ keys: () => keys });
      await format.verify(token);
      keys = bad;
      await expect(format.tryVerify(token)).rejects.toThrow(TypeError);
    },
  );

  test("can be read without a key", () => {
    const { payload } = subject.module.parseUnverified(token);
    expect(payload instanceof Uint8Array ? new TextDecoder().decode(payload) : payload).toEqual(
      subject.sample,
    );
    for (const junk of ["junk!", `${token.slice(0, -5)}!${token.slice(-4)}`])
      expect(() => subject.module.parseUnverified(junk)).toThrow(subject.module.TokenError);
  });

  test("can be read without a key and without throwing", () => {
    const { parseUnverified, tryParseUnverified } = subject.module;
    expect(tryParseUnverified(token)).toEqual({ ok: true, unverified: parseUnverified(token) });
    for (const junk of ["junk!", undefined, `${token.slice(0, -5)}!${token.slice(-4)}`])
      expect(tryParseUnverified(junk)).toMatchObject({ ok: false, code: "malformed" });
    expect(tryParseUnverified("A".repeat(2 ** 20 + 1)).code).toBe("too-large");
  });
});

describe.each(subjects.filter(({ name }) => ["brief", "fst"].includes(name)))(
  "$name, returning bytes",
  (subject) => {
    test("they never change, and their memory holds no key or pad", async () => {
      const format = await subject.make();
      const data = Uint8Array.from({ length: 300 }, (_, i) => i % 7);
      const { payload } = await format.verify(await format.sign(data), data);
      for (let i = 0; i < 200; i++) await format.verify(await format.sign(new Uint8Array(300)), data);
      expect(payload).toEqual(data);
      for (const memory of [payload.buffer, Buffer.allocUnsafe(1).buffer]) {
        for (const mask of [0, 0x36, 0x5c]) {
          expect(Buffer.from(memory).includes(subject.keys[0].map((byte) => byte ^ mask))).toBe(false);
        }
      }
    });

    test.each([1, 64, 65, 100, 4096, 70_000])("a payload of %i bytes owns its memory", async (length) => {
      const format = await subject.make();
      const [a, b] = [1, 2].map((byte) => new Uint8Array(length).fill(byte));
      const first = (await format.verify(await format.sign(a), a)).payload;
      const second = (await format.verify(await format.sign(b), b)).payload;
      expect(new Uint8Array(structuredClone(second).buffer)).toEqual(b);
      new ReadableStream({ type: "bytes", start: (stream) => stream.enqueue(second) });
      expect([first, second.length]).toEqual([a, 0]);
    });

    test("bytes that are not UTF-8 are not passed off as text", async () => {
      const format = await subject.make();
      expect((await format.tryVerify(await format.sign(Uint8Array.of(0xff)), "as text")).code).toBe(
        "malformed",
      );
    });
  },
);

test.each([
  ["authlink", "email", {}, { email: "Alice" }],
  ["luci-tokens", "state", {}, { state: "other" }],
  ["fst", "postfix", { postfix: "other" }],
  ["brief", "timeZone", { timeZone: "UTC" }],
  ["signature", "hash", { hash: "sha1" }],
])(
  "%s says that the %s may differ, which looks like a wrong key",
  async (name, what, options, verifyOptions) => {
    const subject = subjects.find((subject) => subject.name === name);
    const token = await (await subject.make()).sign();
    const { code, message } = (await subject.make(options)).tokens.tryVerify(token, verifyOptions);
    expect([code, message]).toEqual(["bad-signature", expect.stringContaining(`${what} may differ`)]);
  },
);
