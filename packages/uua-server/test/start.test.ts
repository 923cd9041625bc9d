import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { ALICE, launch, recordedFiles } from "../../../tooling/support/uua-service.js";
import { serve } from "./serve.js";

const pem = (name) => readFileSync(new URL(`tls/${name}`, import.meta.url));
const tlsFiles = { ...recordedFiles(), "cert.pem": pem("cert.pem"), "key.pem": pem("key.pem") };

test("with no config it runs on generated secrets, and says so", async () => {
  const service = await serve(["-j"], {});
  const lines = service
    .output()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines[0]).toMatchObject({
    level: "warn",
    msg: expect.stringMatching(/generated pass, salt, RSA key.*outlive/),
  });
  const response = await service.post("login", ALICE);
  expect([response.status, await response.text()]).toEqual([400, '{"error":"no authentication available"}']);
});

test("generated secrets can sign, and generation 0 is issued as it is", async () => {
  const { auth } = JSON.parse(recordedFiles()["uua.json"]);
  const service = await serve(["-g", "0"], { "uua.json": JSON.stringify({ auth, "new\nkey": 1 }) });
  const { token } = await (await service.post("login", ALICE)).json();
  expect(await (await service.post("verify", token)).json()).toMatchObject({ token: { u: "alice", g: 0 } });
  expect(service.output()).toMatch(/WARN .*uua.json: new\\u000akey: unknown key/);
});

test("it serves TLS", async () => {
  const service = await serve(["-t", "cert.pem", "-y", "key.pem"], tlsFiles);
  const [response] = await once(get(`${service.url}/ping`, { ca: pem("cert.pem") }), "response");
  expect(await text(response)).toBe(".");
});

const { publicKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
const otherKey = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({
  format: "pem",
  type: "pkcs8",
});

test.each([
  [["-k", "key.pem"], "uua: --sign-key: is not an RSA key"],
  [["-k", "public.pem"], "uua: --sign-key: is a public key"],
  [["-r", "hunter2"], "uua: --rsa: is damaged"],
  [["-t", "key.pem", "-y", "key.pem"], "uua: --ssl-cert: is not a certificate"],
  [["-t", "cert.pem", "-y", "other.pem"], "uua: --ssl-key: is not the certificate's key"],
  [["--pas=hunter2"], "error: unknown option '--pas'"],
])("%j stops the start with one line", async (args, message) => {
  const files = {
    ...tlsFiles,
    "public.pem": publicKey.export({ format: "pem", type: "spki" }),
    "other.pem": otherKey,
  };
  const { status, stderr } = await launch(args, files).finished;
  expect([status, stderr.slice(0, message.length)]).toEqual([1, message]);
  expect(stderr).toMatch(/^.*\n(\(Did you mean.*\n)?$/);
  expect(stderr).not.toContain("hunter2");
});

test("an unquoted yes as the pass stops the start", async () => {
  const { status, stderr } = await launch([], { "uua.yaml": "pass: yes" }).finished;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^uua: .*pass: .*replace the secret.*\n$/)]);
});

test("a port in use stops the start", async () => {
  const { host } = new URL((await serve()).url);
  expect((await launch(["-a", host]).finished).stderr).toBe(
    `uua: --addr: cannot listen on ${host} (EADDRINUSE)\n`,
  );
});
