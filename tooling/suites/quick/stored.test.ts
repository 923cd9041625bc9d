// What users stored under an earlier release opens whole in this one.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { root, succeed } from "../../support/processes.js";
import { startService } from "../../support/uua-service.js";

const program = `${root}packages/cli/dist/tokenport.js`;
const cwd = `${root}tooling/suites/quick/stored/864128c`;
const files = Object.fromEntries(
  readdirSync(cwd).map((name) => [name, readFileSync(`${cwd}/${name}`, "utf8")]),
);
const { at, tokens } = JSON.parse(files["tokens.json"]);

describe.each(Object.entries(tokens))("%s", (format, { token, flags, printed }) => {
  test.each([
    ["config file", []],
    ["key file", ["--key-file", `${format}.key`]],
  ])("the stored token verifies under the stored %s", async (_what, keyFlags) => {
    const args = [
      "verify",
      format,
      "--config",
      `${format}.json`,
      ...keyFlags,
      ...flags,
      "--at",
      at,
      "--json",
    ];
    expect(await succeed(process.execPath, [program, ...args, token], { cwd, env: {} })).toBe(`${printed}\n`);
  });
});

describe.concurrent("securecookie", () => {
  const cwd = `${root}tooling/suites/quick/stored/0178fd4`;
  const { at, format, tokens } = JSON.parse(readFileSync(`${cwd}/tokens.json`, "utf8"));
  const cases = Object.entries(tokens).flatMap(([name, stored]) => [
    [name, "config file", stored, []],
    ...(stored.keyFlags ? [[name, "key files", stored, stored.keyFlags]] : []),
  ]);

  test.each(cases)("the %s token verifies under the stored %s", async (name, _what, stored, keyFlags) => {
    const flags = ["--config", `${name}.json`, ...keyFlags, ...stored.flags, "--at", at, "--json"];
    const args = [program, "verify", format, ...flags, stored.token];
    expect(await succeed(process.execPath, args, { cwd, env: {} })).toBe(`${stored.printed}\n`);
  });
});

test("the stored uua key opens the token that the service issued", async () => {
  const uua = await formats.uua.createUua({
    keys: [JSON.parse(files["uua.key"])],
    now: () => Date.parse(at),
  });
  const { payload } = await uua.verify(JSON.parse(files["login.json"]).token);
  expect(payload).toEqual({ user: "alice", app: "", generation: 2 });
});

test("the service starts from the stored config, and takes the stored password hash", async ({
  onTestFinished,
}) => {
  const service = await startService(["-c", "service.yaml"], {
    "service.yaml": files["service.yaml"],
    "sign.pem": files["sign.pem"],
  });
  onTestFinished(() => service.stop());
  expect((await service.post("login", { user: "alice", pass: "wrong" })).status).toBe(401);
  const { token } = await (await service.post("login", { user: "alice", pass: "wonder" })).json();
  const uua = await formats.uua.createUua({ keys: [JSON.parse(files["uua.key"])] });
  expect((await uua.verify(token)).payload).toEqual({ user: "alice", app: "", generation: 2 });
  expect(service.output()).not.toMatch(/warn/i);
});
