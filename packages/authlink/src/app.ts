// appId = base64url(name "|" redirectUri "|" duration "|" hex(first 12 bytes of SHA-256(secret)))
import type { ByteString } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

export interface App {
  /** 3 to 20 bytes, without `|`. */
  name: string;
  /** An HTTP or HTTPS address of at most 80 bytes. */
  redirectUri: string;
  /** How long a token lives, from `"30s"` to `"4320h"`. */
  sessionDuration: string;
}

const REDIRECT_URI =
  /^https?:\/\/(?:localhost|[A-Za-z\d-]+(?:\.[A-Za-z\d-]+)+)(?::\d+)?(?:\/[\w!#$&'()*+,./:;=?@[\]~-]*)?$/;
const SHORTEST_SESSION = 30_000_000_000n;
const LONGEST_SESSION = 15_552_000_000_000_000n;

/** Checks an app as Go does, and spells its duration as Go prints it. */
export function readApp(app: App): App {
  core.checkOptions("app", app, ["name", "redirectUri", "sessionDuration"]);
  const { name, redirectUri, sessionDuration } = app;
  const { length } = core.readText("app.name", name);
  if (length < 3 || length > 20 || name.includes("|")) {
    throw new TypeError('app.name must have 3 to 20 bytes and no "|"');
  }
  if (core.readText("app.redirectUri", redirectUri).length > 80 || !REDIRECT_URI.test(redirectUri)) {
    throw new TypeError(
      'app.redirectUri must be like "https://example.com/path", in at most 80 bytes and without "%"',
    );
  }
  const { ns } = core.readDuration("app.sessionDuration", sessionDuration);
  if (ns < SHORTEST_SESSION || ns > LONGEST_SESSION) {
    throw new TypeError("app.sessionDuration must be from 30s to 4320h (180 days)");
  }
  return { name, redirectUri, sessionDuration: core.formatDuration(ns) };
}

/** The ID holds a hash of the secret, so each key has its own. */
export function appIdFor({ name, redirectUri, sessionDuration }: App, secret: ByteString): string {
  const secretHash = core.toHex(core.toBytes(core.sha256.digest(secret).slice(0, 12)));
  return core.encodeBase64(
    core.readText("app", `${name}|${redirectUri}|${sessionDuration}|${secretHash}`),
    "raw-base64url",
  );
}

/**
 * Reads the app out of its ID, or throws a `TypeError`.
 * @example parseAppId(id).redirectUri; // "https://example.com/cb"
 */
export function parseAppId(id: string): App {
  const bytes = core.decodeBase64(core.readText("appId", id), "raw-base64url");
  const text = (bytes && core.decodeUtf8(bytes)) ?? "";
  const [, name = "", redirectUri = "", sessionDuration] =
    /^([^|]*)\|([^|]*)\|([^|]*)\|[\da-f]{24}$/.exec(text) ?? [];
  if (sessionDuration === undefined)
    throw new TypeError("appId must be base64url of name|redirectUri|duration|hash");
  return readApp({ name, redirectUri, sessionDuration });
}
