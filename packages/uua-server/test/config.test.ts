import { mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../../tooling/support/processes.js";
import { load } from "./load.js";

const HASH = `${"ab".repeat(32)}.${"cd".repeat(16)}`;

const SAMPLES = {
  yaml: `pass: "é 1"\ngen: "3"\nauth:\n  password:\n    A.b@c.example: ${HASH}\n    007: ${HASH}\n`,
  toml: `pass = "é 1"\ngen = 3\n[auth.password]\n"A.b@c".example = "${HASH}"\n007 = "${HASH}"\n`,
  json: `{\n"Pass": "é 1",\n"gen": 3,\n"auth": {"password": {"A.b@c.example": "${HASH}", "007": "${HASH}"}}\n}\n`,
};
const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a byte-order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
};

describe.each(Object.entries(SAMPLES))("%s", (ending, sample) => {
  test.each(Object.entries(SAVED_AS))("saved as %s, with its ending or none", (_how, save) => {
    for (const config of [
      load({ [`uua.${ending}`]: save(sample) }),
      load({ plain: save(sample) }, ["-c", "plain"]),
    ]) {
      expect(config).toMatchObject({ pass: "é 1", generation: 3n, warnings: [] });
      expect([...config.users.keys()].sort()).toEqual(["007", "a.b@c.example"]);
    }
  });
});

test("the defaults are Go's", () => {
  expect(load({})).toMatchObject({
    generation: 1n,
    address: { host: undefined, port: 6089 },
    tls: undefined,
  });
});

test("each source overrides the one before, and users add up", () => {
  const home = folderWith();
  const file = (pass) => `pass: ${pass}\nauth: { password: { ${pass}: ${HASH} } }`;
  mkdirSync(`${home}/uua`);
  writeFileSync(`${home}/uua/uua.yml`, file("home"));
  const [files, args, env] = [
    { "e.yaml": file("named"), "c.yaml": file("dashc") },
    [],
    { XDG_CONFIG_HOME: home },
  ];
  const steps = {
    home: () => {},
    here: () => Object.assign(files, { "uua.yaml": file("here") }),
    dir: () => Object.assign(env, { CONFIG_DIR: folderWith({ "uua.yaml": file("dir") }) }),
    named: () => Object.assign(env, { CONFIG_FILE: "e.yaml" }),
    dashc: () => args.push("-c", "c.yaml"),
    variable: () => Object.assign(env, { PASS: "variable" }),
    flag: () => args.push("--pass", "flag"),
  };
  for (const [pass, add] of Object.entries(steps)) {
    add();
    expect(load(files, args, env).pass).toBe(pass);
  }
  expect(load(files, args, env).users.size).toBe(5);
});

test("a key given as text overrides a key file from a lower source", () => {
  expect(load({ "uua.yaml": "sign-key: absent" }, [], { RSA: "text" }).rsaKey).toEqual({
    key: "text",
    origin: "RSA",
  });
});

test.each(["e1234567", ".", "1234e567", "12:30:45", "2020-01-31"])("the YAML secret %s is text", (salt) => {
  expect(load({ "uua.yaml": `salt: ${salt}` }).salt).toBe(salt);
});

test("either way of trusting proxies overrides the other", () => {
  expect(load({ "uua.yaml": "trusted-proxies: 3" }, ["--trust-proxy"]).trustProxy).toBe(1);
  expect(load({ "uua.yaml": "trusted-proxies: 3" }, ["--trust-proxy=false"]).trustProxy).toBe(false);
  expect(load({ "uua.yaml": "trust-proxy: true" }, [], { TRUSTED_PROXIES: "2" }).trustProxy).toBe(2);
});

test("flags are read as Go reads them", () => {
  const args = [
    "-p=abc",
    "-s",
    "-g=1",
    "-jvv",
    "--trust-proxy=false",
    "-g18446744073709551615",
    "--addr=[::1]:80",
  ];
  expect(load({}, args)).toMatchObject({
    pass: "abc",
    salt: "-g=1",
    log: { json: true, verbosity: 2 },
    trustProxy: false,
    generation: 2n ** 64n - 1n,
    address: { host: "::1", port: 80 },
  });
});

test.each([
  ["uua.yaml", "salt: 012345", /uua.yaml: salt: .*only one byte.*replace.*quotes/],
  ["uua.toml", "pass = 1.5", /uua.toml: pass: .*only one byte/],
  ["uua.json", '{"pass": 98765}', /uua.json: pass: .*only one byte/],
  ["uua.yaml", "pass: true", /pass: .*quotes/],
  ["uua.yaml", "pass: yes", /pass: .*quotes/],
  ["uua.yaml", "pass: {hunter2}", /pass: .*quotes/],
  ["uua.yaml", "pass: *hunter2", /quotes/],
  ["uua.yaml", "pass: !hunter2 x", /line 1/],
  ["uua.yaml", "pass: #hunter2", /pass: is empty/],
  ["uua.yaml", "pass: a\nPass: b", /Pass: is given twice/],
  ["uua.yaml", "pass: [hunter2]", /pass: is a list/],
  ["uua.yaml", "idle-timeout: 600", /idle-timeout: .*unit/],
  ["uua.yaml", "gen: -1", /gen: must be a whole number/],
  ["uua.yaml", "addr: localhost", /addr: must be like/],
  ["uua.yaml", "login-window: 900", /login-window: .*unit/],
  ["uua.yaml", "redis-url: hunter2@host", /redis-url: must be like/],
  ["uua.yaml", "redis-url: redis://:5%hunter2@host", /redis-url: .*%25/],
  ["uua.yaml", "{pass:hunter2, salt: b}", /uua.yaml: pass: needs a colon and a space/],
  ["uua.yaml", "auth: { password: { bob:hunter2 } }", /auth.password.bob: needs a colon and a space/],
  ["uua.yaml", `sign-key: ${"hunter2".repeat(10)}`, /sign-key: cannot read the file/],
  ["uua.yaml", "pass: 1e5", /only one byte/],
  ["uua.yaml", "pass: .inf", /only one byte/],
  ["uua.yaml", "sign-key: absent.pem", /uua.yaml: sign-key: cannot read absent.pem \(ENOENT\)/],
  ["uua.yaml", "sign-key: -----BEGIN hunter2", /sign-key: must be the path/],
  ["uua.yaml", "ssl-cert: cert.pem", /uua.yaml: ssl-cert: needs ssl-key/],
  ["uua.yaml", "auth: { password: { bob: hunter2 } }", /uua.yaml: auth.password.bob: is not a password hash/],
  ["uua.yaml", "auth: { password: [hunter2] }", /auth.password: must map/],
  [
    "uua.yaml",
    `auth: { password: { bob: ${HASH}, Bob: ${HASH} } }`,
    /auth.password.Bob: .* bob only in letter case/,
  ],
  ["uua.yaml", 'gen: 1\npass: "hunter2', /uua.yaml: invalid YAML at line 2/],
  ["uua.toml", "gen = 1\npass = hunter2", /uua.toml: invalid TOML at line 2/],
  ["uua.json", '{\n"pass": "hunter2",}', /uua.json: invalid JSON at line 2/],
  ["uua.json", '{\n"gen": 1,\n"pass": hunter2\n}', /uua.json: invalid JSON at line 3/],
  ["uua.json", "", /uua.json: invalid JSON: it ends too early/],
  ["uua.yaml", "login-concurrency: 0", /login-concurrency: must be a whole number from 1/],
  ["uua.yaml", Buffer.from("pass: é", "latin1"), /save it as UTF-8/],
])("%s with %o is refused in one line, without the secret", (name, contents, message) => {
  expect(() => load({ [name]: contents })).toThrow(message);
  expect(() => load({ [name]: contents })).not.toThrow(/hunter2|98765|\n/);
});
