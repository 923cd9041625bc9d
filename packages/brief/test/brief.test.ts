import { runInNewContext } from "node:vm";
import { afterEach, expect, test, vi } from "vitest";
import { createBrief, parseUnverified } from "../src/index.js";

const options = { keys: ["key"], now: () => 0 };
const mint = createBrief({ ...options, timeZone: "UTC" });
const hour = { ttl: "1h" };

afterEach(() => vi.unstubAllEnvs());

test("the default zone is the process's", () => {
  vi.stubEnv("TZ", "Asia/Tokyo");
  expect(createBrief(options).sign("", hour)).toMatch(/^\.19700101100000\./);
});

test.each([
  [":/usr/share/zoneinfo/Europe/Berlin", "20250601140000"],
  ["JST-9", "20250601120000"],
  ["", "20250601120000"],
  ...["GMT+3", "GMT-3", "UTC+3", "GMT+03:00", "+03:00", "<+03>-3", "PST", "IST", "CET-1CEST,M3.5.0,M10.5.0/3"]
    .concat("europe/berlin", "asia/kolkata", "ASIA/KOLKATA", "SystemV/EST5", "Mars/Olympus", ":UTC")
    .map((zone) => [zone, "20250601120000"]),
  ["Etc/GMT+3", "20250601090000"],
  ["EST5EDT", "20250601080000"],
  ["CET", "20250601140000"],
  ["US/Eastern", "20250601080000"],
  ["Asia/Kolkata", "20250601173000"],
  [":Europe/Berlin", "20250601140000"],
  ["posix/Europe/Berlin", "20250601140000"],
])("reads TZ=%s as Go does", (zone, digits) => {
  vi.stubEnv("TZ", zone);
  expect(createBrief(options).sign("", { expiresAt: Date.parse("2025-06-01T12:00Z") })).toContain(digits);
});

test("parseUnverified makes one Intl formatter for a zone, and not one for each call", ({
  onTestFinished,
}) => {
  const token = mint.sign("", hour);
  const { DateTimeFormat } = Intl;
  let made = 0;
  Intl.DateTimeFormat = new Proxy(DateTimeFormat, {
    construct(target, args) {
      made++;
      return new target(...args);
    },
  });
  onTestFinished(() => Object.assign(Intl, { DateTimeFormat }));
  for (let i = 0; i < 10; i++) parseUnverified(token, { timeZone: "Asia/Kathmandu" });
  expect(made).toBe(1);
});

test("asks for the zone when TZ is a path that names none", () => {
  vi.stubEnv("TZ", ":/etc/localtime");
  expect(() => createBrief(options)).toThrow(/timeZone is required/);
});

test.each(["Mars/Olympus", "BST", "ist", "+02:00"])("refuses the zone %s", (timeZone) => {
  expect(() => createBrief({ ...options, timeZone })).toThrow(/timeZone/);
});

test.each([
  undefined,
  {},
  { ttl: "1h", expiresAt: 1 },
  { expiresAt: "2030" },
  { expiresAt: 3e14 },
  { expiresAt: new Date(Number.NaN) },
  { ttl: 60 },
])("refuses the expiry %o", (expiry) => expect(() => mint.sign("x", expiry)).toThrow(TypeError));

test("generates random data of a length", () => {
  const [a, b] = [1, 2].map(() => mint.verify(mint.generate(24, hour)).payload);
  expect(a).toHaveLength(24);
  expect(a).not.toEqual(b);
});

test("signs values as Go encodes them, from a record or URLSearchParams", () => {
  const token = mint.signValues({ b: ["2", "1"], a: "* ~\ufeff" }, hour);
  const { payload } = mint.verify(token, { as: "values" });
  expect(mint.verify(token, { as: "text" }).payload).toBe("a=%2A+~%EF%BB%BF&b=2&b=1");
  expect([payload.get("a"), payload.getAll("b")]).toEqual(["* ~\ufeff", ["2", "1"]]);
  expect(mint.signValues(payload, hour)).toBe(token);
});

test("values are never lost", () => {
  expect(() => mint.signValues({ a: undefined }, hour)).toThrow(TypeError);
  expect(() => mint.signValues(new Map([["a", "b"]]), hour)).toThrow(TypeError);
  expect(mint.tryVerify(mint.sign("a=%FF", hour), { as: "values" }).code).toBe("malformed");
});

test("parseUnverified reads the digits in a zone", () => {
  expect(parseUnverified(mint.sign("", hour), { timeZone: "Etc/GMT-1" }).expiresAt).toBe(0);
});

test("expiresAt may be a Date, of any realm", () => {
  for (const expiresAt of [new Date(90_500), runInNewContext("new Date(90_500)")])
    expect(mint.sign("x", { expiresAt })).toBe(mint.sign("x", { expiresAt: 90_000 }));
});
