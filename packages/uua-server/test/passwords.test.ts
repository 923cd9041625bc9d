import { PassThrough } from "node:stream";
import { hashRaw } from "@node-rs/argon2";
import { expect, test, vi } from "vitest";
import { root, run } from "../../../tooling/support/processes.js";
import { openLedger } from "../src/limit/open-ledger.js";
import { createLogin } from "../src/login.js";
import { checkPassword, foldName, hashPassword, parseStoredPassword } from "../src/passwords.js";
import { readPassword } from "../src/prompt.js";

vi.mock("@node-rs/argon2", async (original) => ({ hashRaw: vi.fn((await original()).hashRaw) }));

const mkpass = (input) => run(process.execPath, [`${root}packages/uua-server/dist/mkpass.js`], { input });

test("an unknown user costs the same Argon2 work as a wrong password, and an abandoned login none", async () => {
  const users = new Map([["alice", parseStoredPassword(await hashPassword("right"))]]);
  const limits = { limit: 0, concurrency: 1, queue: 0 };
  const login = createLogin({ users, login: limits }, await openLedger(limits));
  async function work(user, abandoned = false) {
    hashRaw.mockClear();
    await login({ user, pass: "wrong", network: "", isAbandoned: () => abandoned });
    await new Promise(setImmediate);
    return hashRaw.mock.calls.map(([pass, options]) => ({ pass, ...options, salt: options.salt.length }));
  }
  expect(await work("alice")).toHaveLength(1);
  expect(await work("nobody")).toEqual(await work("alice"));
  expect(await work("alice", true)).toEqual([]);
});

test("names fold as in Go", () => expect(foldName("ΟΔΟΣ İ")).toBe("οδοσ i"));

test.each([" é pass ", " é pass \n", "\ufeff é pass \r\n", Buffer.from("\ufeff é pass \r\n", "utf16le")])(
  "mkpass reads %o from a pipe",
  async (input) => {
    const { stdout } = await mkpass(input);
    expect(stdout).toMatch(/^[\da-f]{64}\.[\da-f]{32}\n$/);
    expect(await checkPassword(" é pass ", parseStoredPassword(stdout))).toBe(true);
  },
);

test.each(["\n", "a\nb\n", Buffer.of(0xe9)])("mkpass refuses %o", async (input) => {
  expect(await mkpass(input)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^mkpass: .*\n$/),
  });
});

test("at a terminal, the echo is off and nothing typed is shown", async () => {
  const terminal = Object.assign(new PassThrough(), { isTTY: true, setRawMode: vi.fn() });
  const screen = new PassThrough();
  const password = readPassword(terminal, screen);
  for (const key of "secrex\x7ft\r") terminal.write(key);
  expect(await password).toBe("secret");
  expect(`${screen.read()}`).toBe("Password: \n");
  expect(terminal.setRawMode.mock.calls).toEqual([[true], [false]]);
});
