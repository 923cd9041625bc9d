import { readdirSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { base64Checks } from "../../support/vectors/base64-check.js";
import { readAllVectors, readVectors } from "../../support/vectors/files.js";
import { vectorChecks } from "../../support/vectors/runner.js";

describe.each(Object.entries(formats))("%s", (name, format) => {
  for (const check of vectorChecks(readAllVectors(name), format)) test(check.name, check.run);
});

for (const check of base64Checks) test(check.name, check.run);

describe("the runner", () => {
  test.each([
    [{ token: "alice:1:x" }, /token: got/],
    [{ cookie: "x=y" }, /cookie: got/],
    [{ result: "expired" }, /result: got valid/],
    [{ expected: { payload: "bob" } }, /payload: got/],
    [{ kind: "refuse" }, /TypeError/],
  ])("fails a case changed by %j", async (change, message) => {
    const file = readVectors("south");
    Object.assign(file.groups[0].cases[0], change);
    await expect(vectorChecks(file, formats.south)[0].run()).rejects.toThrow(message);
  });
});

describe("the schema", () => {
  const validate = new Ajv2020().compile(readVectors("schema"));
  const files = readdirSync(new URL("../../../vectors", import.meta.url));

  test.each(files.filter((name) => name.endsWith(".json") && name !== "schema.json"))("fits %s", (name) => {
    validate(readVectors(name.slice(0, -5)));
    expect(validate.errors).toBeNull();
  });

  test("every recorded case of a format is run, under an id of its own", () => {
    const idsOf = ({ groups = [] }) => groups.flatMap(({ cases }) => cases.map(({ id }) => id));
    const recorded = files.flatMap((name) =>
      name.endsWith(".json") ? idsOf(readVectors(name.slice(0, -5))) : [],
    );
    const run = new Set(Object.keys(formats).flatMap((name) => idsOf(readAllVectors(name))));
    expect([...run].sort()).toEqual(recorded.sort());
  });

  test.each([{ result: "fine" }, { token: undefined }, { expected: undefined }, { extra: 1 }])(
    "refuses %o",
    (change) => {
      const file = readVectors("south");
      Object.assign(file.groups[0].cases[0], change);
      expect(validate(JSON.parse(JSON.stringify(file)))).toBe(false);
    },
  );
});
