// Prints vectors/securecookie.json. It loads none of our packages: tokens and payloads are Go's, and each
// failure's code is stated here. It stops if Go's verdict differs from that without a flag to say why.
import { createHash, createHmac } from "node:crypto";
import { BAD_GOB, GOOD, nestedSlices, zeroStructs } from "./bad-gob.js";
import { setup as buildOracle, startOracle } from "./client.js";

interface Options {
  keys: { hashKey: Uint8Array; blockKey?: Uint8Array }[];
  name: string;
  [option: string]: unknown;
}

const ISSUED = 1_748_779_200;
const DAYS_30 = 2_592_000;
const keyOf = (label: string, length = 32): Uint8Array =>
  Uint8Array.from(createHash("sha512").update(label).digest().subarray(0, length));
const [hashKey, otherKey] = [keyOf("hash"), keyOf("other")];
const DEFAULTS: Options = { keys: [{ hashKey }], name: "session" };

buildOracle();
const go = startOracle();
const groups: { comment: string; options: Options; cases: object[] }[] = [];
let [options, count] = [DEFAULTS, 0];

const clockAt = (age: number) => ({ now: new Date((ISSUED + age) * 1000 + 250).toISOString(), zone: "UTC" });

function group(comment: string, changes: Partial<Options> = {}): void {
  options = { ...DEFAULTS, ...changes };
  groups.push({ comment, options, cases: [] });
}

/** Go's token, under the group's options but for `changes`. */
const encode = (changes: object = {}): Promise<string> =>
  go.get("securecookie.encode", { ...options, sample: "a user", ...changes }, clockAt(0));

interface Details {
  /** Seconds since the token was issued. */
  age?: number;
  /** Tells Go which type to decode into. */
  sample?: string;
  keyIndex?: number;
  /** Makes it a `sign` case. */
  input?: unknown;
  /** For JSON, which Go hands back as text. */
  payload?: unknown;
  /** Why we reject the token, should Go accept it. */
  flag?: string;
}

async function record(comment: string, token: string, result: string, details: Details = {}): Promise<void> {
  const { age = 0, sample, keyIndex = 0, input, flag } = details;
  const clock = clockAt(age);
  const { value, error } = await go.ask("securecookie.decode", { ...options, sample, token }, clock);
  const differs = (error === undefined) !== (result === "valid");
  if (differs && (error || !flag)) throw new Error(`${comment}: Go says ${error ?? "valid"}, not ${result}`);
  const life = options.ttl === undefined ? DAYS_30 : Number.parseInt(`${options.ttl}`, 10);
  const times = { issuedAt: ISSUED * 1000, expiresAt: life ? (ISSUED + life) * 1000 : undefined };
  groups.at(-1)?.cases.push({
    id: `securecookie/${`${++count}`.padStart(3, "0")}`,
    kind: input === undefined ? "verify" : "sign",
    comment,
    now: clock.now,
    input,
    token,
    go: error ?? "valid",
    result,
    expected: result === "valid" ? { payload: details.payload ?? value, keyIndex, ...times } : undefined,
    flags: differs ? [flag] : error?.startsWith("panic") ? ["go-panics"] : undefined,
  });
}

const toBase64 = (bytes: string): string => btoa(bytes).replaceAll("+", "-").replaceAll("/", "_");
const fromBase64 = (text: string): string => Buffer.from(text, "base64url").toString("latin1");

/** A token with the right MAC, whatever its parts hold. */
function authentic(data: string, issued = `${ISSUED}`): string {
  const mac = createHmac("sha256", hashKey).update(`session|${issued}|${data}`).digest("binary");
  return toBase64(`${issued}|${data}|${mac}`);
}

async function recordValues(): Promise<void> {
  // These come first: only the first type that a process sends has the id that we give it.
  group("values whose bytes are fixed");
  for (const [sample, input] of Object.entries({
    "an empty session": {},
    "a user": { user: "alice" },
    "an int": { n: -129 },
    "an int64": { n: { $bigint: "9007199254740993" } },
    "a fraction": { n: 0.1 },
    "minus zero": { n: { $number: "-0" } },
    nil: { n: null },
    bytes: { b: { $hex: "00ff" } },
    "awkward text": { "\ufeffé": "使😀<&\u2028" },
    "a session id": "JBSWY3DPEHPK3PXP",
  }))
    await record(sample, await encode({ sample }), "valid", { sample, input });

  const signed = JSON.stringify(groups);
  group("Go's values");
  for (const sample of await go.get<string[]>("securecookie.samples", {})) {
    // A chain is too long to list, and the oracle cannot say whether gob will name a zero time's type.
    if (/^a (chain|zero time)/.test(sample) || signed.includes(`"comment":"${sample}"`)) continue;
    await record(sample, await encode({ sample }), "valid", { sample });
  }
}

async function recordSpellings(): Promise<void> {
  group("changed tokens");
  const token = await encode({ sample: "an int" });
  const raw = fromBase64(token);
  const [data = ""] = raw.split("|").slice(1);
  const withBit = (at: number): string =>
    toBase64(raw.slice(0, at) + String.fromCharCode(raw.charCodeAt(at) ^ 1) + raw.slice(at + 1));
  const spare = token.replace(/.(?==+$)/, (last) => String.fromCharCode(last.charCodeAt(0) + 1));
  if (spare === token) throw new Error("the token has no padding to change");

  for (const [comment, changed] of Object.entries({
    "another key": await encode({ keys: [{ hashKey: otherKey }] }),
    "another name": await encode({ name: "Session" }),
    "an empty name": await encode({ name: "" }),
    "another hash": await encode({ hash: "sha512" }),
    "another issue time": withBit(9),
    "other data": toBase64(raw.replace(data, toBase64(GOOD))),
    "bad gob under the old MAC": toBase64(raw.replace(data, toBase64("\xff"))),
    "the MAC's first byte": withBit(raw.length - 32),
    "the MAC's last byte": withBit(raw.length - 1),
    "a MAC that is a byte short": toBase64(raw.slice(0, -1)),
    "a MAC that is a byte long": toBase64(`${raw}\0`),
    "no MAC": toBase64(raw.slice(0, -32)),
    "a fourth part": toBase64(`${raw}|x`),
  }))
    await record(comment, changed, "bad-signature");

  for (const [comment, changed] of Object.entries({
    empty: "",
    "one part": toBase64(`${ISSUED}`),
    "two parts": toBase64(`${ISSUED}|${data}`),
    "not encoded": `${ISSUED}|${data}|mac`,
    "padding dropped": token.replace(/=+$/, ""),
    "padding added": `${token}=`,
    "spare bits set": spare,
    "percent-encoded": encodeURIComponent(token),
    "in quotes": `"${token}"`,
    "a leading space": ` ${token}`,
    "a final line break": `${token}\n`,
    "a line break within": `${token.slice(0, 8)}\r\n${token.slice(8)}`,
    "junk appended": `${token}!`,
    "é appended": `${token}é`,
    "4096 characters of junk": "A".repeat(4096),
  }))
    await record(comment, changed, "malformed", { flag: "non-canonical" });
  await record("4100 characters of junk", "A".repeat(4100), "too-large");

  group("authentic, but misspelt");
  for (const issued of ["", "now", `+${ISSUED}`, `0${ISSUED}`, `${ISSUED}.0`, ` ${ISSUED}`, "9".repeat(20)])
    await record(`issued at "${issued}"`, authentic(data, issued), "malformed", { flag: "non-canonical" });
  for (const [comment, changed] of Object.entries({
    "data without padding": toBase64(GOOD).replace(/=+$/, ""),
    "data in the standard alphabet": btoa(GOOD.replace("alice", "?????")),
    "data with a line break": `${data}\n`,
  }))
    await record(comment, authentic(changed), "malformed", { flag: "non-canonical" });
}

async function recordBadGob(): Promise<void> {
  group("authentic, but written by hand", { maxTokenLength: 8192 });
  await record("good gob", authentic(toBase64(GOOD)), "valid");
  for (const [comment, gob] of Object.entries(BAD_GOB))
    await record(comment, authentic(toBase64(gob)), "malformed", { flag: "non-canonical" });
  for (const [comment, token] of Object.entries({
    "slices within slices, 513 deep": authentic(toBase64(nestedSlices(513))),
    "a chain of 600 structs": await encode({ sample: "a chain of 600" }),
    "100,000 zero fields": authentic(toBase64(zeroStructs(1000, 100))),
  }))
    await record(comment, token, "malformed", { flag: "beyond-bounds" });
}

async function recordTimes(): Promise<void> {
  const lives: [Partial<Options>, Record<number, string>][] = [
    [{}, { [-3600]: "valid", [DAYS_30]: "valid", [DAYS_30 + 1]: "expired" }],
    [{ ttl: "60s" }, { 60: "valid", 61: "expired" }],
    [{ ttl: "0s" }, { 1e9: "valid" }],
    [{ minAge: "10s" }, { [-1]: "not-yet-valid", 0: "not-yet-valid", 9: "not-yet-valid", 10: "valid" }],
  ];
  for (const [changes, results] of lives) {
    group("the edges of a life", changes);
    for (const [age, result] of Object.entries(results))
      await record(`${age} s after its issue`, await encode(), result, { age: Number(age) });
    const forged = await encode({ keys: [{ hashKey: otherKey }] });
    await record("old, and under another key", forged, "bad-signature", { age: DAYS_30 + 1 });
  }
}

async function recordKeys(): Promise<void> {
  for (const length of [16, 24, 32]) {
    const blockKey = keyOf("block", length);
    group(`AES-${length * 8}`, { keys: [{ hashKey, blockKey }] });
    const under = (key: object): Promise<string> => encode({ keys: [key] });
    await record("a struct", await encode({ sample: "a struct" }), "valid");
    await record(
      "another block key",
      await under({ hashKey, blockKey: keyOf("other", length) }),
      "malformed",
    );
    await record("not encrypted", await under({ hashKey }), "malformed");
    await record("another hash key", await under({ hashKey: otherKey, blockKey }), "bad-signature");
    await record("the keys swapped", await under({ hashKey: blockKey, blockKey: hashKey }), "bad-signature");
    await record("authentic, but only an IV", authentic(toBase64("\x01".repeat(16))), "malformed");
    await record("authentic, but half an IV", authentic(toBase64("\x01".repeat(8))), "malformed");
  }
  group("no block key");
  await record("encrypted", await encode({ keys: [{ hashKey, blockKey: otherKey }] }), "malformed");

  const keys = [
    { hashKey, blockKey: keyOf("new") },
    { hashKey, blockKey: keyOf("block") },
    { hashKey: otherKey },
  ];
  group("pairs in rotation", { keys });
  for (const [keyIndex, key] of keys.entries())
    await record(`pair ${keyIndex}`, await encode({ keys: [key] }), "valid", { keyIndex });
  const mixed = await encode({ keys: [{ hashKey: otherKey, blockKey: keyOf("new") }] });
  await record("the keys of two pairs", mixed, "malformed");

  for (const hash of ["sha512", "sha384", "sha224", "sha1", "md5"]) {
    group(hash, { hash });
    await record("a user", await encode(), "valid", { input: { user: "alice" } });
    await record("signed with SHA-256", await encode({ hash: "sha256" }), "bad-signature");
  }
}

async function recordSerializers(): Promise<void> {
  const json = { u: "a&b<c>\u2028", list: [1.5, null] };
  group("JSON", { serializer: "json" });
  await record("an object", await encode({ json }), "valid", { input: json, payload: json });
  await record("gob", await encode({ serializer: "gob" }), "malformed");
  for (const text of ["", "\n", '{"a":1\n', "{}", "{}\n{}\n", "NaN\n", '"\xff"\n']) {
    const comment = `authentic, but ${JSON.stringify(text)}`;
    await record(comment, authentic(toBase64(text)), "malformed", { flag: "non-canonical" });
  }
  group("gob");
  await record("JSON", await encode({ serializer: "json", json }), "malformed");
  group("bytes", { serializer: "bytes" });
  const bytes = Uint8Array.of(0, 124, 255);
  await record("three bytes", await encode({ bytes }), "valid", { input: { $hex: "007cff" } });
  await record("another name", await encode({ bytes, name: "other" }), "bad-signature");
}

function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item) =>
    item instanceof Uint8Array ? { $hex: Buffer.from(item).toString("hex") } : item,
  );
}

try {
  for (const step of [
    recordValues,
    recordSpellings,
    recordBadGob,
    recordTimes,
    recordKeys,
    recordSerializers,
  ])
    await step();
  const version = await go.get("securecookie.version", {});
  const source = { module: "github.com/gorilla/securecookie", version: "v1.1.2", go: version };
  const shown = groups.map(
    ({ comment, options, cases }) => `    {
      "comment": ${toJson(comment)},
      "options": ${toJson(options)},
      "cases": [\n${cases.map((recorded) => `        ${toJson(recorded)}`).join(",\n")}\n      ]
    }`,
  );
  console.log(`{
  "format": "securecookie",
  "source": ${toJson(source)},
  "groups": [\n${shown.join(",\n")}\n  ]
}`);
} finally {
  go.stop();
}
