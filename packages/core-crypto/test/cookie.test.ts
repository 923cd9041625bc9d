import { expect, test } from "vitest";
import { cookieWriter, readCookie, readCookies } from "../src/index.js";

test.each([
  ["s=a@b.example:1:xyz=", "a@b.example:1:xyz="],
  ["x=100%; s=a%41", "a%41"],
  ['s="a"', "a"],
  ['s=""a""; s=b', "b"],
  ["s=é;\ts=b ", "b"],
  ["s", ""],
  ["S=a; xs=b", undefined],
])("reads %o as %o", (header, value) => expect(readCookie(header, "s")).toBe(value));

test("writes a value unencoded, with attributes in Go's order", () => {
  const write = cookieWriter("s", {
    sameSite: "Lax",
    secure: true,
    httpOnly: true,
    maxAge: 0,
    domain: ".a.example",
    path: "/",
  });
  expect(write("a%41:=")).toBe(
    "s=a%41:=; Path=/; Domain=a.example; Max-Age=0; HttpOnly; Secure; SameSite=Lax",
  );
});

test.each(["a b", "a;b", "a,b", 'a"', "a\\", "é", "a\r\nX: y"])("refuses the value %o", (value) => {
  expect(() => cookieWriter("s", {})(value)).toThrow(/cannot stand in a cookie/);
});

test("refuses a cookie over 4096 bytes", () => {
  expect(cookieWriter("s", {})("x".repeat(4095))).toHaveLength(4097);
  expect(() => cookieWriter("s", {})("x".repeat(4096))).toThrow(/4096/);
});

test.each([
  ["a b", {}, /name/],
  ["", {}, /name/],
  ["s", { path: "/; Domain=evil.example" }, /path/],
  ["s", { domain: "a\r\n" }, /domain/],
  ["s", { sameSite: "lax" }, /sameSite/],
  ["s", { sameSite: "None" }, /secure/],
  ["__Secure-s", {}, /secure/],
  ["__Host-s", { secure: true, path: "/app" }, /__Host-/],
])("refuses the cookie %o with %o", (name, attributes, message) => {
  expect(() => cookieWriter(name, attributes)).toThrow(message);
});

test("reads every cookie of a name, in order", () => {
  expect(readCookies('s=a; x=1; s=é; s="b"', "s")).toEqual(["a", "b"]);
});

test.each(["httpOnly", "secure", "partitioned"])("takes only true or false for %s", (flag) => {
  for (const value of ["", "false", null, 0])
    expect(() => cookieWriter("s", { secure: true, [flag]: value })).toThrow(`${flag} must be true or false`);
});
