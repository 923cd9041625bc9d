import assert from "node:assert/strict";
import { tokenAuth } from "@tokenport/http";
import { createSouth, generateKey } from "@tokenport/south";

type Options = Parameters<typeof tokenAuth<string>>[0];

function guard(tokens: Options["tokens"], from: Options["from"]) {
  return tokenAuth({ tokens, from });
}

assert.match(guard(createSouth({ keys: [generateKey()] }), { cookie: "session" }).logout(), /^session=;/);
