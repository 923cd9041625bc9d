import { expect, test } from "vitest";
import { createSouth, generateKey, toHex } from "../src/index.js";

const keys = [generateKey()];
const sessions = createSouth({ keys });

test("a hex key given as text is refused, with the fix", () => {
  expect(() => createSouth({ keys: [toHex(keys[0])] })).toThrow(/exactly 32 bytes, not 64.*fromHex/);
});

test.each([{ ttl: "500ms" }, { ttl: 86400 }, { cookieName: "a;b" }, { cookiePath: "/\r\n" }])(
  "refuses %o",
  (wrong) => {
    expect(() => createSouth({ keys, ...wrong })).toThrow(Object.keys(wrong)[0]);
  },
);

test.each([undefined, null, ""])("the Cookie header %o is malformed", (header) => {
  expect(sessions.tryVerifyCookie(header).code).toBe("malformed");
});

test("a cookie that a browser would drop is refused", () => {
  expect(() => sessions.cookie("x".repeat(4096))).toThrow(/4096/);
});
