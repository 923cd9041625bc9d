// Rules of the specification that neither a recording nor a random token reaches. Our packages give the answers.
import { createHmac } from "node:crypto";
import type { Answer, Options, Request } from "../protocol.js";
import type { Reference } from "../reference.js";
import type { Case } from "./case.js";

/** A request, less what all of these share. Its options are added to `keys`. */
type Probe = Pick<Case, "comment" | "flags"> & Partial<Request> & Pick<Request, "do">;

const KEY = "a key of 32 bytes, for examples.";
const NOW = Date.UTC(2021, 0);

// Tokens are put together here, since our own `sign` would not make such odd ones.
const base64url = (data: string | Buffer): string => Buffer.from(data).toString("base64url");
const hmac = (message: string | Buffer): Buffer => createHmac("sha256", KEY).update(message).digest();

function signedStringsProbes(): Probe[] {
  const token = `😀-${hmac("😀").toString("hex")}`;
  return [
    { do: "sign", comment: "a separator of upper-case hex", options: { separator: "F" }, input: "a" },
    {
      do: "sign",
      comment: "a key of 16 letters and 32 bytes",
      options: { keys: ["é".repeat(16)] },
      input: "a",
    },
    ...[token.length, token.length - 1].map(
      (maxTokenLength): Probe => ({
        do: "verify",
        comment: `${token.length} UTF-16 code units, under a limit of ${maxTokenLength}`,
        flags: ["beyond-bounds"],
        options: { maxTokenLength },
        token,
      }),
    ),
  ];
}

function signatureProbes(): Probe[] {
  const withClaims = (comment: string, claims: string, flags: string[] = []): Probe => ({
    do: "verify",
    comment: `authentic, with ${comment}`,
    flags,
    token: `${base64url(claims)}.${base64url(hmac(claims).toString("hex"))}`,
  });
  // These have expired, so that no port has to put so deep a payload into its answer.
  const nested = (depth: number): Probe =>
    withClaims(`an expired payload ${depth} deep`, `{"p":${"[".repeat(depth)}${"]".repeat(depth)},"e":1}`);
  return [
    nested(512),
    nested(513),
    withClaims("white space in and around the payload", '{"p": [ 1 ] }'),
    withClaims("white space before the payload's name", '{ "p":1}', ["non-canonical"]),
    withClaims("a repeated key in the payload", '{"p":{"a":1,"a":2}}'),
    ...["0", "-0s", ".5s1.s", "999.5ms500us"].map(
      (ttl): Probe => ({ do: "sign", comment: `a ttl of ${ttl}`, input: 1, signOptions: { ttl } }),
    ),
  ];
}

function briefProbes(): Probe[] {
  const options = { timeZone: "UTC" };
  const signs = (comment: string, signOptions: Options, flags: string[] = []): Probe => ({
    do: "sign",
    comment,
    flags,
    options,
    input: "a",
    signOptions,
  });
  // On that day, Berlin's clocks went from 02:00 to 03:00. A lenient parser takes 02:30 for one of two instants.
  function inSkippedHour(instant: string, flags: string[] = []): Probe {
    const expiry = Buffer.alloc(8);
    expiry.writeBigInt64BE(BigInt(Date.parse(instant) / 1000));
    return {
      do: "verify",
      comment: `digits in the hour that summer time skips, with the MAC for ${instant}`,
      flags,
      options: { timeZone: "Europe/Berlin" },
      token: `.20210328023000.${base64url(hmac(expiry))}`,
    };
  }
  return [
    inSkippedHour("2021-03-28T00:30:00Z"),
    inSkippedHour("2021-03-28T01:30:00Z", ["non-canonical"]),
    { do: "verify", comment: "nothing after the second dot", options, token: "YQ.20300101000000." },
    signs("a ttl of zero", { ttl: "0s" }),
    signs("an expiry before 1970", { expiresAt: -1000 }),
    signs("an expiry in the year 10000", { expiresAt: Date.UTC(10_000, 0) }, ["go-rejects-own"]),
    { ...signs("a name with no values", { ttl: "1h" }), method: "signValues", input: { a: [], b: [""] } },
  ];
}

function luciTokensProbes(): Probe[] {
  const options = { ttl: "1h" };
  function withFields(comment: string, fields: string): Probe {
    const json = `{"_i":"${NOW}",${fields}}`;
    const mac = hmac(`1\n\0${json.length}\n${json}`);
    const token = base64url(Buffer.concat([Buffer.from(`\0${json}`), mac]));
    return { do: "verify", comment: `authentic, with ${comment}`, options, token };
  }
  return [
    withFields("keys that must not be signed", '"":"a","_b":"c"'),
    withFields("a repeated key", '"a":"b","a":"c"'),
    withFields("a number under a repeated key", '"a":1,"a":"c"'),
    withFields("an escaped lone surrogate", '"a":"\\ud800"'),
    { do: "sign", comment: "a ttl of zero", options, input: {}, signOptions: { ttl: "0s" } },
  ];
}

function southProbes(): Probe[] {
  const message = `a:${NOW / 1000}`;
  const token = `${message}:${base64url(hmac(message))}=`;
  const header = (comment: string, token: string): Probe => ({
    do: "verify",
    method: "verifyCookie",
    comment: `a header with ${comment}`,
    token,
  });
  return [
    header("white space around the name", `a=b;\tsessionToken =${token} `),
    header("a space before the value", `sessionToken= ${token}`),
    header("a form feed before the name", `a=b;\fsessionToken=${token}`),
    header("the bare name first", `sessionToken; sessionToken=${token}`),
    header("an ill-formed value first", `sessionToken=a\\b; sessionToken=${token}`),
    {
      ...header("a token at the size limit", `sessionToken=${token}`),
      flags: ["beyond-bounds"],
      options: { maxTokenLength: token.length },
    },
    {
      do: "sign",
      method: "cookie",
      comment: "a cookie that a browser would drop for its size",
      flags: ["beyond-bounds"],
      input: "a".repeat(4096),
    },
  ];
}

const PROBES: Record<string, () => Probe[]> = {
  signedstrings: signedStringsProbes,
  signature: signatureProbes,
  brief: briefProbes,
  "luci-tokens": luciTokensProbes,
  south: southProbes,
};

/** Repeats two cases that the port has passed, and so whose options it supports, under a size limit. */
function sizeProbes(passed: Case[]): Probe[] {
  const limited = ({ request }: Case, comment: string, maxTokenLength: number): Probe => ({
    ...request,
    comment,
    flags: ["beyond-bounds"],
    options: { ...request.options, maxTokenLength },
  });
  const probes: Probe[] = [];
  const verified = passed.find(({ kind }) => kind === "our tokens");
  if (verified) {
    const { length } = verified.request.token as string;
    probes.push(limited(verified, "at the size limit", length));
    probes.push(limited(verified, "one character over the size limit", length - 1));
  }
  const signed = passed.find(({ kind }) => kind === "the port's tokens");
  if (signed) {
    // The limit is far below our token's length, since a port's gob may be shorter than ours.
    const { length } = signed.expected.token as string;
    probes.push(limited(signed, "twice the size limit", Math.floor(length / 2)));
  }
  return probes;
}

export async function ruleCases(format: string, passed: Case[], reference: Reference): Promise<Case[]> {
  const cases: Case[] = [];
  for (const { comment, flags, ...probe } of [...(PROBES[format]?.() ?? []), ...sizeProbes(passed)]) {
    const request: Request = { format, now: NOW, ...probe, options: { keys: [KEY], ...probe.options } };
    const { result, payload, token }: Answer = await reference[request.do](request);
    const id = `rules/${cases.length + 1}`;
    cases.push({ id, kind: "edges of rules", comment, flags, request, expected: { result, payload, token } });
  }
  return cases;
}
