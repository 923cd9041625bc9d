// The libraries that keep a whole session in a cookie on Node. Each is set up once, with one key.
import { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { toHex } from "@tokenport/core-crypto";
import { root, succeed } from "../support/processes.js";
import { key } from "./ours.js";
import type { Contender } from "./tasks.js";

const folder = `${root}tooling/bench/session-libraries`;
const load = createRequire(`${folder}/`);

export const fiveFields = (user: string): Record<string, unknown> => ({
  user,
  id: 4211,
  admin: true,
  email: `${user}@example.com`,
  seen: 1_748_779_200,
});

async function secureSession(): Promise<Contender> {
  const app = load("fastify")();
  await app.register(load("@fastify/secure-session"), { key: Buffer.from(key) });
  return {
    sign: (user) => app.encodeSecureSession(app.createSecureSession(fiveFields(user))),
    verify: (token) => app.decodeSecureSession(token) !== null,
  };
}

function ironSession(): Contender {
  const { sealData, unsealData } = load("iron-session");
  const options = { password: toHex(key) };
  return {
    sign: (user) => sealData(fiveFields(user), options),
    verify: async (token, user) => (await unsealData(token, options)).user === user,
  };
}

/** It is only a middleware, so its figures include the cookie's headers, and for `sign` a response. */
function cookieSession(): Contender {
  const middleware = load("cookie-session")({ keys: [Buffer.from(key)] });
  const incoming = new IncomingMessage(new Socket());
  const unused = new ServerResponse(incoming);
  function visit(cookie: string | undefined, response: object): { session: Record<string, unknown> } {
    const request = { headers: { cookie }, connection: incoming.socket, session: {} };
    middleware(request, response, () => {});
    return request;
  }
  return {
    sign(user) {
      const response = new ServerResponse(incoming);
      visit(undefined, response).session = fiveFields(user);
      const cookies = response.writeHead(200).getHeader("set-cookie") as string[];
      return cookies.map((cookie) => cookie.slice(0, cookie.indexOf(";"))).join("; ");
    },
    verify: (cookie, user) => visit(cookie, Object.create(unused)).session.user === user,
  };
}

/** Installs them from npm, and gives a function that loads them. */
export async function sessionLibraries(): Promise<NodeJS.Require> {
  await succeed("npm", ["install", "--no-package-lock", "--no-audit", "--no-fund"], { cwd: folder });
  return load;
}

export async function sessionPeers(): Promise<Record<string, Contender>> {
  await sessionLibraries();
  return {
    "@fastify/secure-session": await secureSession(),
    "iron-session": ironSession(),
    "cookie-session": cookieSession(),
  };
}
