import assert from "node:assert/strict";
import { IncomingMessage, ServerResponse } from "node:http";
import { Socket } from "node:net";
import { tokenAuth } from "@tokenport/http/node";
import { createSouth, generateKey } from "@tokenport/south";

const auth = tokenAuth({ tokens: createSouth({ keys: [generateKey()] }), from: { cookie: "session" } });

function logOut(res: ServerResponse): void {
  // biome-ignore lint/correctness/noVoidTypeReturn: the program depends on this type being void.
  return auth.logout(res);
}

const res = new ServerResponse(new IncomingMessage(new Socket()));
logOut(res);
assert.match(`${res.getHeader("Set-Cookie")}`, /^session=;/);
