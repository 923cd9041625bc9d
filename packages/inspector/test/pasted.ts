// What people paste. The files in pasted/ are the output of curl 7.88.1, from a server on loopback that sets `cookie`.
import { readFileSync } from "node:fs";
import { readVectors } from "../../../tooling/support/vectors/files.js";

/** A case that Go made, with the options of its group. */
export function recorded(id) {
  const format = id.split("/")[0];
  const { options, cases } = readVectors(format).groups.find(({ cases }) =>
    cases.some((item) => item.id === id),
  );
  return { format, options, hex: options.keys[0].$hex, ...cases.find((item) => item.id === id) };
}

export const cookie = recorded("securecookie/002");

const curl = (name) => readFileSync(new URL(`pasted/curl-${name}.txt`, import.meta.url), "utf8");

/** It sends south's token as `sid`, and is given `cookie` as `session`. */
export const TWO_TOKENS = curl("v-two");

/** Texts that hold this token under the name `session`. */
export function pastesOf(token) {
  const swap = (text) => text.replace(cookie.token, () => token);
  return Object.entries({
    "curl -v": swap(curl("v")),
    "curl -i": swap(curl("i")),
    "a cookie jar": swap(curl("jar")),
    "Copy as cURL": `curl 'https://example.com/a?b=c' \\\n  -H 'accept: */*' \\\n  -b 'theme=dark; session=${token}' \\\n  -H 'user-agent: Mozilla/5.0 (X11; Linux x86_64)'`,
    "Copy as cURL for cmd": `curl ^"https://example.com/^" ^\r\n  -b ^"session=${token}^" ^\r\n  --compressed`,
    "Copy as PowerShell": [
      "$session = New-Object Microsoft.PowerShell.Commands.WebRequestSession",
      '$session.UserAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64)"',
      '$session.Cookies.Add((New-Object System.Net.Cookie("theme", "dark", "/", "example.com")))',
      `$session.Cookies.Add((New-Object System.Net.Cookie("session", "${token}", "/", "example.com")))`,
      'Invoke-WebRequest -UseBasicParsing -Uri "https://example.com/a?b=c" `',
      "-WebSession $session `",
      '-Headers @{\r\n"accept"="*/*"\r\n  "sec-ch-ua-platform"="`"Windows`""\r\n}',
    ].join("\r\n"),
    "a row of the browser's tools": `session\t${token}\texample.com\t/\t2025-07-01T12:00:00.000Z\t163\t✓\t\tLax\t\t\tMedium`,
    "Firefox's pair": `session:"${token}"`,
    "a log in JSON": `{"level":"warn","msg":"can't decode","session":"${token}","ms":3}`,
    "a log in colour": `\x1b[33mWARN\x1b[0m no login \x1b[36msession\x1b[0m=${token}\x1b[0m`,
    "a log of requests": `127.0.0.1 - - [01/Jun/2025:12:00:00 +0000] "GET /in?a=1&session=${token} HTTP/1.1" 401 0`,
  });
}

export const wrap = (text, width = 76, ending = "\n") =>
  text.match(new RegExp(`.{1,${width}}`, "g")).join(ending);

/** A token of the same shape that no key has signed. */
export const forge = (token) => token.replace(/.(?=.{9}$)/, (letter) => (letter === "1" ? "2" : "1"));

/** A log with these two values under the name `session`, on lines 2 and 4. */
export const logOf = (first, second) =>
  [
    '127.0.0.1 - - [2025-06-01T12:00:00.000Z] "GET /api/v1/orders/6ba7b810-9dad-11d1-80b4-00c04fd430c8?next=%2Fcart HTTP/1.1" 200',
    `time=2025-06-01T12:00:01.000Z level=warn session=${first} took=12ms`,
    '{"msg":"request completed","caller":"internal/server/handler.go:31","trace_id":"4bf92f3577b34da6a3ce929d0e0e4736"}',
    `time=2025-06-01T12:00:02.000Z level=warn session=${second} took=15ms`,
    "",
  ].join("\n");

// Go's encoding/gob wrote these, with the types of redistore and of scs. Each holds the id uint(7).
export const GOB_RECORD =
  "0d7f040102ff80000110011000001aff80000106737472696e670c04000269640475696e7406020007";
export const SCS_RECORD =
  "26ff81030102ff820001020108446561646c696e6501ff8400010656616c75657301ff8600000010ff830501010454696d6501ff8400000027ff85040101176d61705b737472696e675d696e74657266616365207b7d01ff8600010c0110000022ff82010f010000000edfcf894000000000ffff01010269640475696e740602000700";

const REDIS_ESCAPES = { "\x07": "a", "\b": "b", "\n": "n", "\r": "r", "\t": "t", '"': '"', "\\": "\\" };

/** A record as each tool prints it. */
export function printsOf(hex) {
  const bytes = Buffer.from(hex, "hex");
  const quoted = bytes
    .toString("latin1")
    .replace(
      /[^ -~]|["\\]/g,
      (one) => `\\${REDIS_ESCAPES[one] ?? `x${Buffer.from(one, "latin1").toString("hex")}`}`,
    );
  return Object.entries({
    "psql's value": `\\x${hex}`,
    "psql's table": ` id | data\n----+------\n  1 | \\x${hex}\n(1 row)\n`,
    "redis-cli's quotes": `"${quoted}"\n`,
    "redis-cli with its prompt": `127.0.0.1:6379> GET session_A\n"${quoted}"\n127.0.0.1:6379> `,
    hex,
    "mysql's hex": `0x${hex.toUpperCase()}`,
    "xxd's lines": wrap(hex, 60),
    base64: bytes.toString("base64"),
    "base64's lines": wrap(bytes.toString("base64")),
    base64url: bytes.toString("base64url"),
  });
}
