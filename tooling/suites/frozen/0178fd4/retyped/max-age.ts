import assert from "node:assert/strict";
import { type CookieOptions, tokenAuth } from "@tokenport/http";
import { createSouth, generateKey } from "@tokenport/south";

const cookie: CookieOptions = { maxAge: "24h" };
const tokens = createSouth({ keys: [generateKey()], ttl: cookie.maxAge || "1h" });

const auth = tokenAuth({ tokens, from: { cookie: "session" }, cookie });
assert.match(await auth.login(new Request("https://example.com"), "alice"), /Max-Age=86400/);
