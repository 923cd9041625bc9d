// Tokens with the right MAC and the wrong gob. vectors/securecookie.json has the ones that were put to Go.
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  GOOD,
  nestedInterfaces,
  nestedSlices,
  zeroStructs,
} from "../../../tooling/support/go-oracle/bad-gob.js";
import { succeed } from "../../../tooling/support/processes.js";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { createSecureCookie, parseUnverified } from "../src/index.js";

const options = { keys: ["key"], name: "session", maxTokenLength: 1_048_576 };
const sessions = createSecureCookie(options);
const raw = createSecureCookie({ ...options, serializer: "bytes" });
const authentic = (gob) => raw.sign(Buffer.from(gob, "latin1"));
const outcome = (gob) => sessions.tryVerify(authentic(gob)).code ?? "valid";

test.each([nestedSlices, nestedInterfaces])("%o: 512 levels are read and written, and no more", (nested) => {
  const { payload } = sessions.verify(authentic(nested(512)));
  expect(sessions.tryVerify(sessions.sign(payload)).ok).toBe(true);
  expect(() => sessions.sign({ payload })).toThrow(/deeper than 512/);
  expect([outcome(nested(513)), outcome(nested(20_000))]).toEqual(["malformed", "malformed"]);
});

test("zero fields are filled in up to 65,536, and one more for each byte", () => {
  expect([outcome(zeroStructs(650, 100)), outcome(zeroStructs(700, 100))]).toEqual(["valid", "malformed"]);
});

test("gob that stands for 400 million fields is rejected in a small heap", async () => {
  const program = `const { createSecureCookie } = require(process.argv[1]);
    console.log(createSecureCookie(${JSON.stringify(options)}).tryVerify(fs.readFileSync(0, "utf8")).code)`;
  const built = new URL("../dist/index.cjs", import.meta.url).pathname;
  const input = authentic(zeroStructs(100_000, 4000));
  const args = ["--max-old-space-size=96", "-e", program, decodeURIComponent(built)];
  expect(await succeed(process.execPath, args, { input })).toBe("malformed\n");
});

test("the MAC is checked before the gob", () => {
  const stranger = createSecureCookie({ ...options, keys: ["other"] });
  for (const gob of [GOOD, "\xff", nestedSlices(513)])
    expect(stranger.tryVerify(authentic(gob)).code).toBe("bad-signature");
});

const goGobs = readVectors("securecookie")
  .groups.find(({ comment }) => comment === "Go's values")
  .cases.map(({ token }) => Buffer.from(parseUnverified(token, { serializer: "bytes" }).payload));

test("no part of Go's gob passes for the whole", () => {
  for (const gob of goGobs)
    for (let length = 0; length < gob.length; length++)
      expect(outcome(gob.subarray(0, length))).toBe("malformed");
});

test("changed gob is malformed, or a value that can be signed again", () => {
  const change = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.nat(16), fc.integer({ min: 126, max: 140 })));
  let taken = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...goGobs),
      fc.array(change, { minLength: 1, maxLength: 3 }),
      (gob, changes) => {
        const changed = Buffer.from(gob);
        for (const [at, byte] of changes) changed[at % changed.length] = byte;
        const result = sessions.tryVerify(authentic(changed));
        if (!result.ok) return void expect(result.code).toBe("malformed");
        expect(sessions.tryVerify(sessions.sign(result.payload)).ok).toBe(true);
        taken++;
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 5000) },
  );
  expect(taken).toBeGreaterThan(100);
});
