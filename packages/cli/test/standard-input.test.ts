import { createSouth } from "@tokenport/south";
import { describe, expect, test } from "vitest";
import { tokenport } from "./tokenport.js";

const KEY = "k".repeat(32);
const AT = "2025-01-01T00:00:00Z";
const token = createSouth({ keys: [KEY], now: () => Date.parse(AT) }).sign("alice");

describe.concurrent('"-" is standard input', () => {
  test.each([
    [["sign", "south", "--key", KEY, "-"], "alice\n", token],
    [["sign", "south", "--key-file", "-", "alice"], `${KEY}\n`, token],
    [["sign", "south", "--config=-", "alice"], JSON.stringify({ keys: [KEY] }), token],
    [["sign", "brief", "--key-file", "-", "--ttl", "1h", "--generate", "3"], KEY, ".202"],
    [["sign", "signature", "1", "--key", KEY, "--mac", "-"], 'export default () => "x"', "eyJwIjoxfQ."],
    [["verify", "south", "-", "--key", KEY], `${token}\n`, "alice\n"],
    [["verify", "south", "--lines", "-", "--key", KEY], `${token}\n`, "1\tvalid"],
    [["explain", "south", "--key", KEY, "-"], token, "valid\n"],
    [["inspect", "-"], token, "south\n"],
  ])("%j", async (args, input, output) => {
    expect(await tokenport([...args, "--at", AT], { input })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(output),
    });
  });

  test.each([
    [["sign", "south", "--key-file", "-", "-"], "--key-file and the payload"],
    [["sign", "south", "--key-file", "/dev/stdin"], "--key-file and the payload"],
    [["sign", "south", "a", "--key-file", "-", "--key-file", "-"], "--key-file and --key-file"],
    [["explain", "south", token, "--config", "-", "--key-file", "-"], "--config and --key-file"],
    [["verify", "south", "--lines", "--config", "-"], "--config and the token"],
  ])("but only once: %j", async (args, both) => {
    expect(await tokenport(args, { input: KEY })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(`${both} cannot both come from standard input`),
    });
  });

  test('the payload "-" can be piped in, and the key "-" gets a warning', async () => {
    expect((await tokenport(["sign", "south", "--key", KEY], { input: "-" })).stdout).toMatch(/^-:/);
    expect((await tokenport(["sign", "fst", "x", "--key", "-"])).stderr).toContain("use --key-file -");
  });
});
