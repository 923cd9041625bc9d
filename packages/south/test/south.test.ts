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

test("an id is printable ASCII without space and five marks", () => {
  const refused = Array.from({ length: 0x180 }, (_, code) => String.fromCharCode(code)).filter(
    (character) => sessions.tryVerify(`a${character}:0:x=`).code === "malformed",
  );
  expect(refused.join("")).toMatch(/^[\0- ]{33}",:;\\[\x7f-\u017f]{257}$/);
});

test.each([
  [{ cookieSecure: false }, "; Path=/; Max-Age=604800; HttpOnly"],
  [{ cookieHttpOnly: false }, "; Path=/; Max-Age=604800; Secure"],
  [{ cookiePath: "" }, "; Max-Age=604800; HttpOnly; Secure"],
])("writes its cookie under %o", (options, attributes) => {
  const sessions = createSouth({ keys: [new Uint8Array(32)], now: () => 0, ...options });
  expect(sessions.cookie("a")).toBe(`sessionToken=${sessions.sign("a")}${attributes}`);
});

test.each(["cookieSecure", "cookieHttpOnly"])("takes only true or false for %s", (option) => {
  for (const value of ["", "false", null, 0])
    expect(() => createSouth({ keys: [new Uint8Array(32)], [option]: value })).toThrow(
      `${option} must be true or false`,
    );
});
