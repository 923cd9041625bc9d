import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { ALICE, dropConnection, PROBED, recordedFiles, usage } from "../../../tooling/support/uua-service.js";
import { serve } from "./serve.js";

const PING = "GET /ping HTTP/1.1\r\nHost: a\r\n\r\n";
const open = ({ url }) => connect(Number(new URL(url).port), "127.0.0.1");

test("a connection that is reset with pipelined requests leaves nothing behind", async () => {
  const service = await serve([], recordedFiles(), PROBED);
  const held = async () => (await usage(service, "memory")).heldBytes;
  await dropConnection(service, 500);
  await service.post("login", ALICE);
  const before = await held();
  // Each would leave more than a megabyte.
  for (let count = 0; count < 12; count++) await dropConnection(service, 500);
  await vi.waitFor(async () => expect((await held()) - before).toBeLessThan(2e6), { timeout: 20_000 });
  const { status, stderr } = await service.stop();
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/unanswered|error/i);
});

test("a stop answers every pipelined request that has arrived", async () => {
  const service = await serve();
  const body = JSON.stringify(ALICE);
  const login = `POST /api/v1/login HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const socket = open(service);
  socket.write(PING + login + login + login.slice(0, -1));
  await once(socket, "readable");
  const stopped = service.stop();
  await service.printed(/stopping/);
  socket.write(login.slice(-1));
  expect((await text(socket)).match(/"token"/g)).toHaveLength(3);
  expect((await stopped).stderr).not.toContain("unanswered");
});

test("by default, an idle connection is kept for over ten minutes, but does not hold up a stop", async () => {
  const service = await serve();
  const socket = open(service);
  socket.write(PING);
  expect(`${await once(socket, "data")}`).toContain("Keep-Alive: timeout=660");
  const [{ stderr }] = await Promise.all([service.stop(), once(socket, "close")]);
  expect(stderr).not.toContain("unanswered");
});

test("an idle connection is ended by --idle-timeout, and not by --request-timeout", async () => {
  const [patient, hasty] = await Promise.all([
    serve(["--request-timeout", "1s"]),
    serve(["--idle-timeout", "2s"]),
  ]);
  const kept = open(patient);
  kept.write(PING);
  await once(kept, "data");
  const ended = open(hasty);
  ended.write(PING);
  expect(await text(ended)).toContain("Keep-Alive: timeout=2");
  kept.end(PING);
  expect(`${await once(kept, "data")}`).toMatch(/^HTTP\/1.1 200/);
});
