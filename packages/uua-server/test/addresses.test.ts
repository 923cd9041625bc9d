// The addresses here are only ever text in a header. Every connection is on loopback.
import { expect, test } from "vitest";
import { launch, recordedFiles } from "../../../tooling/support/uua-service.js";
import { identifyClient } from "../src/addresses.js";
import { proxyTrust } from "../src/config/values.js";
import { serve } from "./serve.js";

function identify(trust, forwardedFor, remoteAddress = "10.0.0.1") {
  const request = { socket: { remoteAddress }, headers: { "x-forwarded-for": forwardedFor } };
  return identifyClient(request, proxyTrust({ value: trust, origin: "trusted-proxies" }));
}

async function guesses(service, headers) {
  const statuses = [];
  for (const header of headers) {
    const response = await service.post("login", { user: "alice", pass: "x" }, { "X-Forwarded-For": header });
    statuses.push(response.status);
  }
  return statuses;
}

test.each([
  ["192.0.2.1:4711", "192.0.2.1"],
  ["::ffff:192.0.2.1", "192.0.2.1"],
  ["::FFFF:c000:201", "192.0.2.1"],
  ["[::ffff:192.0.2.1]:80", "192.0.2.1"],
  ["::ffff:192.0.2.1:80", "192.0.2.1"],
  ["64:ff9b::192.0.2.1", "192.0.2.1"],
  ["2001:DB8:0000:1:a:b:c:d", "2001:db8:0:1::/64"],
  ["[2001:db8:0:1::2]", "2001:db8:0:1::/64"],
  ["2001:db8::1:2:3:4", "2001:db8::/64"],
  ["fe80::1%br-a.1", "fe80::/64"],
  ...[
    undefined,
    "",
    "unknown",
    "1",
    "0x7f.1",
    "010.0.0.9",
    "192.0.2.1/8",
    "192.0.2.1:x",
    "192.0.2.1,",
    "[é]",
  ].map((junk) => [junk, "10.0.0.1"]),
])("the forwarded address %j counts as %s", (header, network) => {
  expect(identify(1, header).network).toBe(network);
});

test.each([
  [0, "192.0.2.1", "10.0.0.1"],
  [2, "192.0.2.9, 192.0.2.1, 10.0.0.2", "192.0.2.1"],
  [2, "192.0.2.1", "192.0.2.1"],
  [2, "192.0.2.9, junk, 10.0.0.2", "10.0.0.2"],
  [2, "192.0.2.9, 192.0.2.1, unknown", "192.0.2.1"],
  ["10.0.0.0/8", "10.0.0.9, 192.0.2.1, 10.0.0.3:80, ::ffff:10.0.0.2", "192.0.2.1"],
  ["10.0.0.0/8", "192.0.2.9, junk, 10.0.0.2", "10.0.0.2"],
  ["10.0.0.0/8", "10.0.0.3, 10.0.0.2", "10.0.0.3"],
  ["10.0.0.2", "192.0.2.1", "10.0.0.1"],
  ["::ffff:10.0.0.0/104", "192.0.2.1", "192.0.2.1"],
  ["0.0.0.0/0", "192.0.2.9, 2001:db8::1", "2001:db8::1"],
  ["::/0", "192.0.2.1", "10.0.0.1"],
  ["10.0.0.1, 2001:db8:f::/48", "2001:db8::1, 2001:db8:f::1", "2001:db8::1"],
  [["10.0.0.1", "10.0.0.2"], "192.0.2.1, 10.0.0.2", "192.0.2.1"],
])("trusting %j, the client of %j is %s", (trust, header, address) => {
  expect(identify(trust, header).address).toBe(address);
  expect(identify(trust, header, "::ffff:10.0.0.1").address).toBe(address);
});

test("a direct IPv6 client is its /64 too", () => {
  expect(identify(0, "192.0.2.1", "2001:db8:0:1::7").network).toBe("2001:db8:0:1::/64");
});

test.each(["10.0.0.0/33", "::/129", "10.0.0/8", "10.0.0.0/", "1,2", "-1", "true", "*", "1000"])(
  "%s is neither hops nor ranges",
  (value) => expect(() => identify(value)).toThrow(/^trusted-proxies: must be/),
);

test("an IPv6 client cannot escape the limit within its /64", async () => {
  const service = await serve(["--trust-proxy", "--login-limit", "2"]);
  const from = ["2001:db8:0:1::1", "2001:db8:0:1::2", "2001:db8:0:1::3", "2001:db8:0:2::1"];
  expect(await guesses(service, from)).toEqual([401, 401, 429, 401]);
  await service.printed(/login limited user="alice" address="2001:db8:0:1::3"/);
});

test.each([
  [["--trusted-proxies", "2"], ""],
  [[], "trusted-proxies:\n  - 127.0.0.0/8\n  - 10.0.0.0/8\n"],
])("behind two proxies, with %j %j, each client has its own count", async (args, yaml) => {
  const service = await serve([...args, "--login-limit", "1"], { ...recordedFiles(), "uua.yaml": yaml });
  const from = ["192.0.2.1, 10.0.0.2", "192.0.2.2, 10.0.0.2", "192.0.2.3, 192.0.2.1, 10.0.0.3"];
  expect(await guesses(service, from)).toEqual([401, 401, 429]);
});

test("a bad range stops the start", async () => {
  const { status, stderr } = await launch(["--trusted-proxies", "10.0.0.0/8,lb"]).finished;
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^uua: --trusted-proxies: .*"lb" is no range\n$/),
  ]);
});
