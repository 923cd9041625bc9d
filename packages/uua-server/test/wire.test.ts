import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { createUua, fromHex } from "@tokenport/uua";
import { afterAll, expect, test } from "vitest";
import { ALICE, recording, startService } from "../../../tooling/support/uua-service.js";

const service = await startService(["-vv"]);
afterAll(() => service.stop());
const { pass, salt } = recording.config;
const uua = await createUua({ keys: [{ pass, salt, rsaKey: fromHex(recording.rsaKey.$hex) }], now: () => 0 });

async function expectIssued(send, { lifetimeSeconds, ...payload }) {
  const before = Math.floor(Date.now() / 1000);
  const response = await send();
  const verified = await uua.verify((await response.json()).token);
  expect(verified.payload).toEqual(payload);
  expect(verified.expiresAt / 1000 - lifetimeSeconds).toBeGreaterThanOrEqual(before);
  expect(verified.expiresAt / 1000 - lifetimeSeconds).toBeLessThanOrEqual(Date.now() / 1000);
  return response;
}

for (const exchange of recording.exchanges) {
  test(`${exchange.id} ${exchange.comment}`, async () => {
    const { method, path, body, contentType, issued, flags } = exchange;
    const send = () =>
      fetch(service.url + path, { method, body, headers: contentType && { "Content-Type": contentType } });
    const response = await (issued ? expectIssued(send, issued) : send());
    expect(response.status).toBe(exchange.status);
    expect(response.headers.get("Content-Type")).toBe(exchange.responseType);
    expect(response.headers.get("Strict-Transport-Security")).toBe(
      exchange.hsts ? "max-age=63072000; includeSubDomains" : null,
    );
    if (flags?.includes("go-reply-broken"))
      expect(await response.json()).toEqual({ error: expect.any(String) });
    else if (!issued) expect(await response.text()).toBe(exchange.response);
  });
}

test.each([
  [{ exp: 60 }, 60],
  [{ exp: 60, expires: 90 }, 90],
  [{ exp: "soon" }, 7200],
  [{ expires: -5 }, 0],
])("a login with %o lives %i seconds", (fields, lifetimeSeconds) =>
  expectIssued(() => service.post("login", { ...ALICE, ...fields }), {
    user: "alice",
    app: "",
    generation: 3,
    lifetimeSeconds,
  }),
);

test("an HTTP/1.0 health check needs no Host header", async () => {
  const socket = connect(new URL(service.url).port, "127.0.0.1");
  socket.write("GET /ping HTTP/1.0\r\n\r\n");
  expect(await text(socket)).toMatch(/^HTTP\/1.1 200 .*\r\n\r\n\.$/s);
});

test.each([
  ["GET /PING", 200],
  ["HEAD /Ping?from=lb", 200],
  ["GET /p%69ng", 200],
  ["GET http://a/ping", 200],
  ["POST /ping", 405],
  ["GET /ping/", 404],
  ["GET //a/ping", 404],
  ["GET /%ff", 404],
  ["OPTIONS *", 404],
  ["POST /API/V1/VERIFY", 404],
  ["POST /api/v1/verify?x=1", 400],
])("%s gets %i", async (line, status) => {
  const socket = connect(new URL(service.url).port, "127.0.0.1");
  socket.write(`${line} HTTP/1.0\r\n\r\n`);
  expect(await text(socket)).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
});

const FIELDS = '"user":"alice","pass":"wonder"';

test.each([
  [`{${FIELDS}} and more`, 200],
  [`{${FIELDS}}{"pass":"wrong"}`, 200],
  [`{${FIELDS}}}"\0\xff`, 200],
  [` {"x":[{"}":"\\"}\\\\"}],${FIELDS}}x`, 200],
  [`{${FIELDS},"x":"\xff"}`, 200],
  [`{${FIELDS},"app":"\xff"}`, 401],
  [`x{${FIELDS}}`, 401],
  [`[{${FIELDS}}]`, 401],
  [`{${FIELDS}`, 401],
])("the login body %j gets %i", async (body, status) => {
  expect((await service.post("login", Buffer.from(body, "latin1"))).status).toBe(status);
});

test("a lone surrogate is an invalid login, not a fault", async () => {
  expect((await service.post("login", { ...ALICE, app: "\ud800" })).status).toBe(401);
});

test.each([65_536, 65_537, 3_000_000])("a body of %i bytes, with a length or in chunks", async (size) => {
  for (const route of ["login", "verify"]) {
    for (const body of ["x".repeat(size), new Blob(["x".repeat(size)]).stream()]) {
      const response = await fetch(`${service.url}/api/v1/${route}`, {
        method: "POST",
        body,
        duplex: "half",
      });
      expect(response.status).toBe(size > 65_536 ? 413 : 401);
    }
  }
});

test("the log holds no secret, password or token, and no forged line", async () => {
  const { token } = await (await service.post("login", ALICE)).json();
  await service.post("verify", `${token}x`);
  await fetch(`${service.url}/${token}?token=${token}`);
  await service.post("login", { user: "wonder\n2030-01-01 INFO forged\u001b[2J", pass: "" });
  await service.post("login", { user: "A.B@C.EXAMPLE", pass: "guess" });
  await service.printed(/login invalid user="A.B@C.EXAMPLE"/);
  for (const secret of [pass, salt, "wonder", "guess", "forged", token.slice(0, 12)]) {
    expect(service.output()).not.toContain(secret);
  }
});
