// token = prefix text separator hex(HMAC-SHA256(key, prefix text))
import type { ByteString, Contents, Parsed, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { SignedStrings, SignedStringsLayout, SignedStringsOptions } from "./types.js";

interface Layout {
  signingPrefix: string;
  longestFirst: string[];
  separator: string;
}

function readLayout({ prefixes = [], separator = "" }: SignedStringsLayout): Layout {
  if (!Array.isArray(prefixes)) throw new TypeError("prefixes must be a list of strings");
  for (const prefix of prefixes) core.readText("each of prefixes", prefix);
  core.readText("separator", separator);
  if (/^[\da-f]+$/.test(separator)) {
    throw new TypeError("separator must not be made of hex digits alone: it would also occur inside the MAC");
  }
  const all: string[] = prefixes.length > 0 ? prefixes : [""];
  return {
    signingPrefix: all[0] ?? "",
    longestFirst: all.toSorted((a, b) => b.length - a.length),
    separator: separator || "-",
  };
}

function parse(
  token: string,
  layout: Layout,
): { text: string; message: ByteString; macAt: number } | Rejected {
  const end = token.lastIndexOf(layout.separator);
  const macAt = end + layout.separator.length;
  if (end < 0 || macAt === token.length) return core.malformed("expected text, a separator and a MAC");
  const signed = token.slice(0, end);
  const prefix = layout.longestFirst.find((prefix) => signed.startsWith(prefix));
  if (prefix === undefined) return core.malformed("it starts with none of the prefixes");
  const message = core.encodeUtf8(signed);
  // A lone surrogate has no bytes, so no key can have signed it.
  if (message === undefined) return core.badSignature();
  return { text: signed.slice(prefix.length), message, macAt };
}

/**
 * Signs and verifies the strings of `github.com/andreyvit/signedstrings`. They never expire.
 * @example
 * const strings = createSignedStrings({ keys: [generateKey()], prefixes: ["TOKEN-"] });
 * strings.verify(strings.sign("foo")).payload; // "foo"
 */
export function createSignedStrings(options: SignedStringsOptions): SignedStrings {
  const settings = core.readSettings("createSignedStrings", options, [
    "prefixes",
    "separator",
    "minKeyLength",
  ]);
  const layout = readLayout(options);
  const minKeyLength = core.readInteger("minKeyLength", options.minKeyLength ?? 32, 1);
  const keys = core.keyRing(options.keys, (key, name) => {
    if (key.length >= minKeyLength) return core.sha256.hmac(key);
    throw new TypeError(`${name} has ${key.length} bytes, fewer than minKeyLength (${minKeyLength})`);
  });
  const prefixBytes = core.readText("prefix", layout.signingPrefix);

  function sign(text: string, signOptions?: never): string {
    core.checkOptions("sign", signOptions, []);
    const message = prefixBytes.concat(core.readText("text", text));
    return settings.limit(layout.signingPrefix + text + layout.separator + keys()[0](message, "hex"));
  }

  const methods = core.verifyMethods(settings, [], (token) => {
    const parts = parse(token, layout);
    if (core.isRejected(parts)) return parts;
    const keyIndex = keys().findIndex((hmac) =>
      core.constantTimeEqual(hmac(parts.message, "hex"), token, parts.macAt),
    );
    return keyIndex < 0 ? core.badSignature() : core.accepted(parts.text, keyIndex);
  });

  return {
    sign,
    ...methods,
    traits: { payload: "text", signOptions: [], verifyOptions: [], hasIssuedAt: false, ...settings.traits },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result.
 * @example parseUnverified(token, { prefixes: ["TOKEN-"] }).payload; // "foo"
 */
export function parseUnverified(token: unknown, options: SignedStringsLayout = {}): Contents<string> {
  return core.orThrow(tryParseUnverified(token, options)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(
  token: unknown,
  options: SignedStringsLayout = {},
): Parsed<Contents<string>> {
  core.checkOptions("parseUnverified", options, ["prefixes", "separator"]);
  const layout = readLayout(options);
  const contents = core.tryParse(token, (token) => {
    const parts = parse(token, layout);
    if (core.isRejected(parts)) return parts;
    return /^[\da-f]{64}$/.test(token.slice(parts.macAt))
      ? core.contents(parts.text)
      : core.malformed("the MAC is not 64 hex digits");
  });
  return core.parsed(contents);
}
