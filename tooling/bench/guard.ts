// What a guard adds to a request: the same app is timed with it and without, in this process and with no socket.
import { createSecretKey } from "node:crypto";
import { type IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { Socket } from "node:net";
import type { Source } from "@tokenport/http";
import { tokenAuth as expressAuth } from "@tokenport/http/express";
import { tokenAuth as honoAuth } from "@tokenport/http/hono";
import { createSouth } from "@tokenport/south";
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { expressjwt } from "express-jwt";
import { Hono, type MiddlewareHandler } from "hono";
import { jwt as honoJwt } from "hono/jwt";
import jsonwebtoken from "jsonwebtoken";
import { key } from "./ours.js";
import { median } from "./statistics.js";
import { type Findings, figure, type Target, table } from "./table.js";
import { interleave, payloadsOf, type Task, tasksOf } from "./tasks.js";
import { prepareKey } from "./web-peers.js";

type From = "bearer" | "cookie";
/** Sends a request with this token, and tells whether the handler answered. */
type Client = (token: string) => boolean | Promise<boolean>;
type Clients = Record<"bare" | "ours" | "theirs", Client>;

const keyObject = createSecretKey(key);
const cryptoKey = await prepareKey();
const tokens = createSouth({ keys: [key] });

/** With no time claims, which is the least work for a JWT. Our token's expiry is checked. */
const signJwt = (sub: string): string => jsonwebtoken.sign({ sub }, keyObject, { noTimestamp: true });
const sourceOf = (from: From): Source => (from === "bearer" ? from : { cookie: "session" });

/** Makes each token's request once, so that making it is not timed. */
function prepared<Made>(
  from: From,
  make: (headers: Record<string, string>) => Made,
): (token: string) => Made {
  const made = new Map<string, Made>();
  const headersOf = (token: string): Record<string, string> =>
    from === "bearer" ? { authorization: `Bearer ${token}` } : { cookie: `theme=dark; session=${token}` };
  return (token) => made.get(token) ?? (made.set(token, make(headersOf(token))).get(token) as Made);
}

function honoClients(from: From): Clients {
  function client(guard?: MiddlewareHandler): Client {
    const app = new Hono();
    if (guard) app.use(guard);
    app.get("/", (c) => c.body(null, 204));
    const requestWith = prepared(from, (headers) => new Request("http://localhost/", { headers }));
    return async (token) => (await app.fetch(requestWith(token))).status === 204;
  }
  return {
    bare: client(),
    ours: client(honoAuth({ tokens, from: sourceOf(from) })),
    theirs: client(
      honoJwt({ secret: cryptoKey, alg: "HS256", ...(from === "cookie" && { cookie: "session" }) }),
    ),
  };
}

const socket = new Socket();

/** The status of an Express app's answer to a GET. */
export function answerOf(app: Express, headers: IncomingHttpHeaders): Promise<number> {
  return new Promise((resolve) => {
    const req = Object.assign(new IncomingMessage(socket), { method: "GET", url: "/" });
    req.headers = headers;
    // With no socket to write to, a response never finishes, so its end is the sign.
    const res = new ServerResponse(req);
    res.end = () => {
      if (!res.headersSent) res.writeHead(res.statusCode);
      resolve(res.statusCode);
      return res;
    };
    app(req, res);
  });
}

function expressClients(from: From): Clients {
  function client(guard?: RequestHandler): Client {
    const app = express();
    if (guard) app.use(guard);
    app.get("/", (_req, res) => res.status(204).end());
    // express-jwt refuses by passing an error on.
    app.use(((_error, _req, res, _next) => res.status(401).end()) satisfies ErrorRequestHandler);
    const headersWith = prepared(from, (headers): IncomingHttpHeaders => headers);
    return async (token) => (await answerOf(app, headersWith(token))) === 204;
  }
  // express-jwt reads no cookies. This costs it less than cookie-parser would.
  const getToken = ({ headers }: IncomingMessage) => /session=([^;]*)/.exec(headers.cookie ?? "")?.[1];
  return {
    bare: client(),
    ours: client(expressAuth({ tokens, from: sourceOf(from) })),
    theirs: client(
      expressjwt({ secret: keyObject, algorithms: ["HS256"], ...(from === "cookie" && { getToken }) }),
    ),
  };
}

/** Nanoseconds for a bare request, those that each guard adds, and how many times more the rival adds. */
async function measure(clients: Clients, rounds: number): Promise<Record<keyof Clients | "ratio", number>> {
  const payloads = payloadsOf(24);
  const tasks: Task[] = [];
  for (const [id, verify] of Object.entries(clients)) {
    const sign = id === "theirs" ? signJwt : (user: string) => tokens.sign(user);
    if (id !== "bare" && (await verify(`${sign("alice")}A`))) throw new Error(`${id} admitted a bad token`);
    const [, admitting] = await tasksOf(id, { sign, verify }, payloads);
    tasks.push({ ...(admitting as Task), id });
  }
  const { bare = [], ours = [], theirs = [] } = await interleave(tasks, rounds);
  const added = (times: number[]): number[] => times.map((time, round) => time - (bare[round] as number));
  const [byUs, byThem] = [added(ours), added(theirs)];
  return {
    bare: median(bare),
    ours: median(byUs),
    theirs: median(byThem),
    // Ours is on top, since noise can bring so small a difference to zero or below.
    ratio: 1 / median(byUs.map((time, round) => time / (byThem[round] as number))),
  };
}

/** Our guard, with a south token for a 24-byte id, beside each framework's usual one with an HS256 JWT. */
export async function guard(rounds: number): Promise<Findings> {
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [framework, rival, clientsFor] of [
    ["Hono", "hono/jwt", honoClients],
    ["Express", "express-jwt", expressClients],
  ] as const) {
    for (const from of ["bearer", "cookie"] as const) {
      const { bare, ours, theirs, ratio } = await measure(clientsFor(from), rounds);
      rows.push([
        `${framework}, ${from}`,
        ...[bare / 1000, ours / 1000].map(figure),
        `${rival}: ${figure(theirs / 1000)}`,
        figure(ratio),
      ]);
      if (framework === "Hono")
        targets.push({ what: `what ${rival} adds over what we add, ${from}`, value: ratio, atLeast: 15 });
    }
  }
  const header = ["µs a request", "with no guard", "ours adds", "theirs adds", "theirs over ours"];
  return { tables: { guard: table(header, rows) }, targets };
}
