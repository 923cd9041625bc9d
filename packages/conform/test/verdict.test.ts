import { describe, expect, test } from "vitest";
import { PortFault } from "../src/index.js";
import { isSameValue } from "../src/values.js";
import { checkOurs, problemsOf } from "./ours.js";

const UNSUPPORTED = { result: "unsupported" };
const isRejection = ({ result }) => result !== undefined && result !== "valid" && result !== "refused";

describe("unsupported", () => {
  test.each([
    ["everything", () => UNSUPPORTED, "it verified no good token"],
    [
      "verifying",
      (answer, request) => (request.do === "verify" ? UNSUPPORTED : answer),
      "it verified no good token",
    ],
    ["every bad token", (answer) => (isRejection(answer) ? UNSUPPORTED : answer), "it rejected no bad token"],
  ])("to %s is no pass", async (_what, change, reason) => {
    expect(await checkOurs("south", change)).toMatchObject({ ok: false, reason, total: { failed: 0 } });
  });

  test("to signing, or to an option, is counted apart, also strictly", async () => {
    const change = (answer, request) => (request.do === "sign" || request.options.ttl ? UNSUPPORTED : answer);
    const { ok, counts } = await checkOurs("fst", change, { strict: true });
    expect(ok).toBe(true);
    expect(counts["the port's tokens"]).toMatchObject({ passed: 0, unsupported: 48 });
    expect(counts["changed bits"].unsupported).toBe(0);
    expect(counts["changed bits"].passed).toBeGreaterThan(2000);
  });

  test("to the forged tokens alone is a remark, and fails strictly", async () => {
    const change = (answer) => (answer.result === "bad-signature" ? UNSUPPORTED : answer);
    const { remarks } = await checkOurs("south", change);
    expect(problemsOf(remarks)).toEqual(["answers unsupported under options that it supports elsewhere"]);
    expect((await checkOurs("south", change, { strict: true })).ok).toBe(false);
  });
});

test('"invalid" stands for malformed and bad-signature, and for another code is a remark', async () => {
  const { ok, remarks } = await checkOurs("south", (answer) =>
    isRejection(answer) ? { result: "invalid" } : answer,
  );
  expect(ok).toBe(true);
  expect(problemsOf(remarks)).toEqual(["gives another error code"]);
  expect(new Set(remarks.map(({ expected }) => expected))).toEqual(
    new Set(['{"result":"expired"}', '{"result":"too-large"}']),
  );
});

test.each([
  [
    "gives another payload",
    (answer) => (answer.payload === "alice" ? { ...answer, payload: "bob" } : answer),
  ],
  ["signs what it must refuse", (answer) => (answer.result === "refused" ? { token: "x" } : answer)],
  ["refuses to sign good input", (answer) => (answer.token ? { result: "refused" } : answer)],
  [
    "signs other bytes",
    (answer, { method }) => (method === "cookie" ? { token: `${answer.token};` } : answer),
  ],
])("a port fails if it %s", async (problem, change) => {
  const { ok, failures } = await checkOurs("south", change);
  expect(problemsOf(failures)).toEqual([problem]);
  expect(ok).toBe(false);
});

test("a failure to sign the same bytes shows them decoded", async () => {
  const { failures } = await checkOurs("signature", (_answer, request, reference) =>
    request.do === "sign" ? reference.sign({ ...request, input: "<" }) : UNSUPPORTED,
  );
  expect(failures[0].note).toContain(`the port has '{"p":"\\u003c"`);
});

describe("securecookie's random tokens", () => {
  const signing = (sign) =>
    checkOurs("securecookie", (answer, request, reference) =>
      request.do === "sign" ? (sign(request, reference, answer) ?? answer) : UNSUPPORTED,
    );
  const isGob = ({ options }) => options.serializer === undefined;

  test("may have other bytes, if the values are the same", async () => {
    let changed = 0;
    const { failures } = await signing((request, reference) => {
      if (!isGob(request) || Object.keys(request.input).length < 2 || typeof request.input === "string")
        return;
      changed++;
      return reference.sign({
        ...request,
        input: Object.fromEntries(Object.entries(request.input).reverse()),
      });
    });
    expect(changed).toBeGreaterThan(0);
    expect(failures).toEqual([]);
  });

  test.each([
    [
      "a Go type",
      (request) =>
        JSON.parse(JSON.stringify(request).replaceAll('"uint8"', '"uint"').replaceAll('"int32"', '"uint"')),
    ],
    ["the issue time", (request) => ({ ...request, now: request.now + 1000 })],
    [
      "the key",
      (request) => ({ ...request, options: { ...request.options, keys: request.options.keys.slice(-1) } }),
    ],
  ])("must keep %s", async (_what, change) => {
    const { failures } = await signing((request, reference) =>
      isGob(request) ? reference.sign(change(request)) : undefined,
    );
    expect(problemsOf(failures)).toEqual(["signs other values"]);
  });

  test("must not share an IV", async () => {
    const answers = new Map();
    const { failures } = await signing((request, _reference, answer) => {
      const key = JSON.stringify(request);
      return answers.get(key) ?? answers.set(key, answer).get(key);
    });
    expect(problemsOf(failures)).toEqual(["uses a nonce or IV twice"]);
  });
});

test.each([
  ["verify", ""],
  ["verify", "[]"],
  ["verify", '{"result":"valid"}'],
  ["verify", '{"result":"fine"}'],
  ["verify", '{"result":"refused"}'],
  ["verify", `{"result":"valid","payload":${"[".repeat(9000)}${"]".repeat(9000)}}`],
  ["sign", '{"result":"expired"}'],
  ["sign", '{"token":7}'],
  ["sign", '{"result":"refused","token":"x"}'],
])("an answer to %s that is nonsense gives no verdict (%#)", async (verb, line) => {
  const checked = checkOurs("south", (answer, request) => (request.do === verb ? line : answer));
  await expect(checked).rejects.toThrow(PortFault);
});

test("a seed gives the same requests each time, in ASCII, and another seed gives others", async () => {
  async function requestsFor(seed) {
    const { failures } = await checkOurs(
      "signedstrings",
      (_answer, request) => (request.do === "sign" ? { token: "" } : UNSUPPORTED),
      { seed },
    );
    return failures.map(({ request }) => request).join("");
  }
  const first = await requestsFor(1);
  expect(first).toMatch(/^[ -~]+$/);
  expect(await requestsFor(1)).toBe(first);
  expect(await requestsFor(2)).not.toBe(first);
});

test.each([
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, true],
  [{ $bigint: "9007199254740993" }, 9007199254740993n, true],
  [{ $bigint: "9007199254740993" }, 9007199254740992, false],
  [{ $bigint: "7" }, 7, false],
  [{ $number: "-0" }, -0, true],
  [{ $number: "-0" }, 0, false],
  [{ $hex: "ff" }, { $hex: "FF" }, true],
  [{ $hex: "61" }, "a", false],
  [{ $date: 120 }, { $date: "1970-01-01T00:00:00.12Z" }, true],
  [
    {
      $map: [
        [1, 2],
        [3, 4],
      ],
    },
    {
      $map: [
        [3, 4],
        [1, 2],
      ],
    },
    true,
  ],
  [[1, 2], [2, 1], false],
  [{ $go: ["uint", 7] }, { $go: ["uint8", 7] }, false],
  ["1", 1, false],
])("whether %o is the same value as %o: %s", (a, b, isSame) => {
  expect(isSameValue(a, b)).toBe(isSame);
});
