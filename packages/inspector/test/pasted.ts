// What people paste. The files in pasted/ are the output of curl 7.88.1, from a server on loopback that sets `cookie`.
import { readFileSync } from "node:fs";
import { readVectors } from "../../../tooling/vectors/files.js";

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
