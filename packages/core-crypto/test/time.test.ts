import fc from "fast-check";
import { expect, test } from "vitest";
import * as core from "../src/index.js";

test.each([
  ["90m", "1h30m0s"],
  ["1.5s", "1.5s"],
  [".5s", "500ms"],
  ["1us1µs", "2µs"],
  ["-1m0.25s", "-1m0.25s"],
  ["100s", "1m40s"],
  ["0", "0s"],
  ["9223372036854775807ns", "2562047h47m16.854775807s"],
])("the duration %s prints as %s", (text, printed) => {
  expect(core.formatDuration(core.parseDuration(text))).toBe(printed);
});

test.each(["", "86400", "1d", "1h 30m", "s", ".s", "-", "1h-1m", "1e3s", "9223372036854775808ns"])(
  "%o is no duration",
  (text) => expect(core.parseDuration(text)).toBeUndefined(),
);

test("RFC 3339 keeps nanoseconds and offsets", () => {
  expect(core.parseRfc3339("1970-01-01T02:00:01.123456789+02:00")).toEqual({ ms: 1123, ns: 456789 });
  expect([core.formatRfc3339(10_000), core.formatRfc3339(100, 10)]).toEqual([
    "1970-01-01T00:00:10Z",
    "1970-01-01T00:00:00.10000001Z",
  ]);
});

test.each(["00.10Z", "00.Z", "00+00:00", "00-00:00", "00z", "60Z", "00,1Z", "00Z\n", "00.1234567891Z"])(
  "Go never writes a time that ends in %o",
  (end) => expect(core.parseRfc3339(`2025-06-01T12:00:${end}`)).toBeUndefined(),
);

test("clock digits agree with Date in the years 0 to 9999", () =>
  fc.assert(
    fc.property(fc.integer({ min: -62_167_219_200, max: 253_402_300_799 }), (wall) => {
      const digits = new Date(wall * 1000).toISOString().replace(/\D/g, "").slice(0, 14);
      expect([core.formatClockDigits(wall), core.parseClockDigits(digits)]).toEqual([digits, wall]);
    }),
    { numRuns: 2000 },
  ));

test.each(["21000229000000", "20250431000000", "20250100000000", "20250001000000", "2025010100000"])(
  "no clock shows %s",
  (digits) => expect(core.parseClockDigits(digits)).toBeUndefined(),
);

test("a zone's clock repeats one hour and skips another", () => {
  const berlin = core.readTimeZone("Europe/Berlin");
  const instants = (digits) => berlin.toInstants(core.parseClockDigits(digits)).map(core.formatClockDigits);
  expect(instants("20301027023000")).toEqual(["20301027003000", "20301027013000"]);
  expect(instants("20300331023000")).toEqual([]);
  expect(instants("20300331030000")).toEqual(["20300331010000"]);
});

test("a zone stays right after more days than it remembers", () => {
  const zone = core.readTimeZone("Asia/Kathmandu");
  for (let day = 10_000; day < 15_000; day++) expect(zone.toWall(day * 86_400)).toBe(day * 86_400 + 20_700);
});

test.each([
  ["7d", "168h"],
  ["30 days", "720h"],
  ["1d12h", "36h"],
  ["1.5d", "36h"],
  ["1d30m", "24.5h"],
  ["2w", "336h"],
  ["1y", "8760h"],
])("for the lifetime %s, the message offers %s", (text, offer) => {
  expect(() => core.readDuration("ttl", text)).toThrow(`so write "${offer}"`);
});

test("a duration's number has at most 19 digits after its leading zeros", () => {
  expect(core.parseDuration(`${"0".repeat(100)}9223372036854775807ns`)).toBe(2n ** 63n - 1n);
  expect(core.parseDuration(`${"0".repeat(100)}.5s`)).toBe(500_000_000n);
  // Adding each term to so large a total would take many minutes.
  expect(core.parseDuration(`${"9".repeat(4e6)}h${"1s".repeat(4e6)}`)).toBeUndefined();
});
