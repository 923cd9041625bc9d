import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { succeed } from "../../../tooling/support/processes.js";
import { ALICE } from "../../../tooling/support/uua-service.js";
import { serve, tally, times } from "./serve.js";

const WRONG = { user: "alice", pass: "wrong" };

async function open({ url }, request) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await once(socket, "connect");
  socket.write(request);
  return socket;
}

/** Linux keeps the peak. Elsewhere, ps gives the size at this moment. */
async function residentBytes(pid) {
  if (process.platform !== "linux") return 1024 * Number(await succeed("ps", ["-o", "rss=", "-p", `${pid}`]));
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]);
}

test("concurrent guesses stop at ten, for any spelling of a name, known or not", async () => {
  const service = await serve();
  for (const names of [
    ["alice", "ALICE"],
    ["nobody", "NoBody"],
  ]) {
    const guess = (i) =>
      service.post("login", { user: names[i % 2], pass: "x" }, { "X-Forwarded-For": `192.0.2.${i}` });
    expect(await tally(times(30, guess))).toEqual({ 401: 10, 429: 20 });
  }
  const locked = await service.post("login", ALICE);
  expect(locked.status).toBe(429);
  expect(Number(locked.headers.get("Retry-After"))).toSatisfy((seconds) => seconds > 0 && seconds <= 900);
  expect((await service.post("login", { user: "carol", pass: "x" })).status).toBe(401);
});

test("good logins do not count, even many at once", async () => {
  const service = await serve();
  expect(await tally(times(25, () => service.post("login", ALICE)))).toEqual({ 200: 25 });
});

test("more checks at once than the limit lock nobody out, and let no more guesses through", async () => {
  const service = await serve(["--login-concurrency", "12"]);
  const { 200: accepted, 503: busy = 0 } = await tally(times(14, () => service.post("login", ALICE)));
  expect(accepted + busy).toBe(14);
  expect(accepted).toBeGreaterThanOrEqual(10);
  expect((await tally(times(14, () => service.post("login", WRONG))))[401]).toBe(10);
  expect((await service.post("login", ALICE)).status).toBe(429);
});

test("the limit can be turned off", async () => {
  const service = await serve(["--login-limit", "0"]);
  expect(await tally(times(12, () => service.post("login", WRONG)))).toEqual({ 401: 12 });
});

test("a lock ends with its window", async () => {
  const service = await serve(["--login-limit", "1", "--login-window", "3s"]);
  expect(await tally(times(2, () => service.post("login", WRONG)))).toEqual({ 401: 1, 429: 1 });
  await vi.waitUntil(async () => (await service.post("login", ALICE)).ok, { timeout: 60_000, interval: 250 });
});

test("behind a trusted proxy, only the address that the proxy added counts", async () => {
  const service = await serve(["--trust-proxy", "--login-limit", "1"]);
  const from = async (addresses) =>
    (await service.post("login", WRONG, { "X-Forwarded-For": addresses })).status;
  expect(await from("192.0.2.1")).toBe(401);
  expect(await from("192.0.2.9, 192.0.2.1:4711")).toBe(429);
  expect(await from("192.0.2.1, [2001:db8::1]:80")).toBe(401);
  expect(await from("2001:db8::1")).toBe(429);
});

test("under 200 concurrent logins, memory stays below 400 MB and /verify answers", async () => {
  const service = await serve();
  const { token } = await (await service.post("login", ALICE)).json();
  let pending = 200;
  const logins = times(200, (i) =>
    service.post("login", { user: `u${i}`, pass: "x" }).finally(() => pending--),
  );
  const busy = await Promise.any(
    logins.map(async (login) => ((await login).status === 503 ? login : Promise.reject())),
  );
  expect(busy.headers.get("Retry-After")).toBe("1");
  expect((await service.post("verify", token)).status).toBe(200);
  expect(pending).toBeGreaterThan(0);
  const during = await residentBytes(service.child.pid);
  expect(Object.keys(await tally(logins))).toEqual(["401", "503"]);
  expect(Math.max(during, await residentBytes(service.child.pid))).toBeLessThan(400e6);
});

test("slow clients are cut off", async () => {
  const service = await serve(["--request-timeout", "1s"]);
  const starts = [
    "",
    "POST /api/v1/login HTTP/1.1\r\nHo",
    "POST /api/v1/verify HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nx",
  ];
  for (const reply of await Promise.all(starts.map(async (start) => text(await open(service, start))))) {
    expect(reply).toMatch(/^HTTP\/1.1 408/);
  }
  expect((await service.stop()).stderr).not.toMatch(/error/i);
});

test.each(["SIGTERM", "SIGINT"])("%s finishes the request in flight, and exits 0", async (signal) => {
  const service = await serve();
  const body = JSON.stringify(ALICE);
  const idle = await open(service, "");
  const socket = await open(
    service,
    `POST /api/v1/login HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: ${body.length}\r\n\r\n`,
  );
  await once(socket, "readable");
  const stopped = service.stop(signal);
  await service.printed(/stopping/);
  socket.write(body);
  expect(await text(socket)).toMatch(/200 OK.*Connection: close.*"token"/is);
  expect((await stopped).status).toBe(0);
  idle.destroy();
});
