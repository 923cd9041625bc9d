import { describe, expect, test, vi } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { FORMATS, MAX_TEXT_LENGTH, recognise, spellingsOf } from "../src/index.js";
import { mayBeToken } from "../src/recognise/outline.js";
import { FAINT } from "../src/recognise/ranking.js";
import { open } from "./opened.js";
import { cookie, forge, logOf, recorded, wrap } from "./pasted.js";

const CONTEXT = { now: 0, options: {} };
const read = (text) => recognise([...spellingsOf(text)], CONTEXT);
const listed = async (text) =>
  (await read(text)).tokens.map(([{ format, line, spelling }]) => [
    line,
    format.name,
    spelling.damage?.[0].cause,
  ]);

describe.each(FORMATS)("in a log, a token of $name", async (format) => {
  const { name, sample } = format;
  const { token } = recorded(sample);
  const { verify, explain } = await open(recorded(sample));
  const library = await format.load();
  // Another token, since a cut may take off the one character in which a forged one differs.
  const other = readVectors(name)
    .groups.flatMap(({ cases }) => cases)
    .find(
      (one) =>
        one.result === "valid" &&
        one.token !== token &&
        /^[\w.:+/=-]+$/.test(one.token) &&
        one.token.length <= token.length,
    ).token;

  test("is listed beside one that is cut at any length from ten, and the log is not valid", async () => {
    for (const whole of [token, other]) {
      for (let length = 10; length < whole.length; length++) {
        const cut = whole.slice(0, length);
        // A full stop at the end is taken for the sentence's.
        if (cut.replace(/\.$/, "").length < 10) continue;
        const text = logOf(cut, token);
        const [first, second, ...rest] = await listed(text);
        expect([first?.[0], second, rest], cut).toEqual([2, [4, name, undefined], []]);
        // Some cuts leave a token with a shorter value or a shorter MAC. Only its key shows that it is wrong.
        if (!format.read(library, cut, CONTEXT))
          expect(first[2], cut).toMatch(/^(cut-short|wrong-padding|wrapped)$/);
        expect((await verify(text)).ok, cut).toBe(false);
      }
    }
  });

  test("is listed beside one that lacks 30 characters, where neither has a name", async () => {
    const found = await listed(`refused ${token.slice(0, -30)} at noon\nadmitted ${token} at one\n`);
    expect(found).toEqual([
      [1, name, expect.stringMatching(/cut-short|wrong-padding/)],
      [2, name, undefined],
    ]);
  });

  test("is explained as cut short where only its place shows it", async () => {
    expect((await explain(logOf(token, token.slice(0, 11)))).cause).toBe("cut-short");
  });

  test("is listed beside itself wrapped", async () => {
    const text = logOf(token, wrap(token, 40));
    expect(await listed(text)).toEqual([
      [2, name, undefined],
      [4, name, "wrapped"],
    ]);
    expect((await verify(text)).ok).toBe(false);
  });

  test("stays valid beside itself, a word under its name, and ids under others", async () => {
    for (const second of [token, "undefined", "deleted"])
      expect((await verify(logOf(token, second))).ok).toBe(true);
  });

  test("is never passed over if its reader would take it, whole or cut", () => {
    const tokens = readVectors(name).groups.flatMap(({ cases }) => cases.map(({ token }) => token));
    const texts = tokens
      .filter((one) => typeof one === "string" && one.length < 2000)
      .flatMap((one) => [one, one.slice(0, -7), one.slice(0, -30), one.slice(0, 24)]);
    const taken = texts.filter((text) => {
      const reading = format.read(library, text, CONTEXT) ?? format.readCut(library, text, CONTEXT);
      return text.length >= 16 && reading?.certainty >= FAINT;
    });
    expect(taken.length).toBeGreaterThan(10);
    expect(
      taken.filter((text) => !mayBeToken(text) || !mayBeToken(encodeURIComponent(text.toWellFormed()))),
    ).toEqual([]);
  });
});

test("tokens are listed in the order of the text, however its lines end", async () => {
  const [fst, south] = [recorded("fst/052").token, recorded("south/001").token];
  for (const ending of ["\n", "\r\n", "\r"])
    expect(
      await listed(["", `a=${fst} x`, "", `\x1b[1mb\x1b[0m=${south} x`, `c=${forge(south)}`].join(ending)),
    ).toEqual([
      [2, "fst", undefined],
      [4, "south", undefined],
      [5, "south", undefined],
    ]);
});

test("a log's times, paths and ids reach no reader", async () => {
  const readers = FORMATS.map((format) => vi.spyOn(format, "read"));
  expect((await read(logOf("none", "none").repeat(500))).tokens).toEqual([]);
  // Each is shown only the text as a whole, with and without what could be its damage.
  for (const reader of readers) expect(reader.mock.calls.length).toBeLessThan(20);
  vi.restoreAllMocks();
});

test.each(["QUJD", "0f", "%41", "\\x7f"])("a token is found beside 6 MB of %j", async (unit) => {
  const long = unit.repeat(6e6 / unit.length);
  expect(await listed(`body=${long}\nsession=${cookie.token} ok`)).toMatchObject([{ 1: "securecookie" }]);
  expect((await read(long)).tokens).toEqual([]);
});

test("a text past the limit is not searched", () => {
  expect([...spellingsOf(`session=${cookie.token}`.padEnd(MAX_TEXT_LENGTH + 1))]).toHaveLength(1);
});
