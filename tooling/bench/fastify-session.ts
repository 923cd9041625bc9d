// A whole Fastify request on an encrypted session, beside @fastify/secure-session, in this process and with no socket.
import { IncomingMessage, ServerResponse } from "node:http";
import { Socket } from "node:net";
import { type AnyReply, type AnyRequest, tokenAuth } from "@tokenport/http/fastify";
import { createSecureCookie, generateKey, goValue, toPlain } from "@tokenport/securecookie";
import { z } from "zod";
import { key } from "./ours.js";
import { fiveFields, sessionLibraries } from "./session-peers.js";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, table } from "./table.js";
import { interleave, payloadsOf, type Task, timed } from "./tasks.js";

const RIVAL = "@fastify/secure-session";
/** The least rate that we want for each request, as a share of the rival's. */
const GOALS = { read: 0.6, change: 0.5 };
const users = payloadsOf(12);
const socket = new Socket();

interface Entrant {
  routing(req: IncomingMessage, res: ServerResponse): void;
  cookies: string[];
}

function send({ routing }: Entrant, url: string, cookie: string | undefined): Promise<ServerResponse> {
  return new Promise((resolve) => {
    const req = Object.assign(new IncomingMessage(socket), { method: "GET", url });
    req.headers = { cookie: `theme=dark; session=${cookie}` };
    // With no socket to write to, a response never finishes, so its end is the sign.
    const res = new ServerResponse(req);
    res.end = () => {
      resolve(res);
      return res;
    };
    routing(req, res);
  });
}

async function ours(load: NodeJS.Require): Promise<Entrant> {
  const setUp = { keys: [{ hashKey: key, blockKey: generateKey() }], name: "session" };
  // The guide's schema.
  const schema = z.preprocess(toPlain, z.object({ user: z.string().min(1), credits: z.number() }));
  const auth = tokenAuth({ tokens: createSecureCookie({ ...setUp, schema }), from: { cookie: "session" } });
  const app = load("fastify")();
  app.get("/read", { onRequest: auth }, async (request: AnyRequest) => auth.token(request).payload.user);
  app.get("/change", { onRequest: auth }, async (request: AnyRequest, reply: AnyReply) => {
    const session = await auth.session(request);
    session.set("credits", 6);
    await session.save(reply);
    return "";
  });
  await app.ready();
  const { sign } = createSecureCookie(setUp);
  return {
    routing: app.routing,
    cookies: users.map((user) => sign({ ...fiveFields(user), credits: goValue("uint", 7) })),
  };
}

async function theirs(load: NodeJS.Require): Promise<Entrant> {
  type Request = { session: { get(name: string): unknown; set(name: string, value: unknown): void } };
  const app = load("fastify")();
  await app.register(load(RIVAL), { key: Buffer.from(key) });
  const onRequest = (request: Request, reply: AnyReply, done: () => void): void => {
    if (request.session.get("user")) done();
    else (reply.code(401 as never) as AnyReply).send(undefined as never);
  };
  app.get("/read", { onRequest }, async (request: Request) => request.session.get("user"));
  app.get("/change", { onRequest }, async (request: Request) => {
    request.session.set("credits", 6);
    return "";
  });
  await app.ready();
  const seal = (user: string): string =>
    app.encodeSecureSession(app.createSecureSession({ ...fiveFields(user), credits: 7 }));
  return { routing: app.routing, cookies: users.map((user) => encodeURIComponent(seal(user))) };
}

export async function fastifySession(rounds: number): Promise<Findings> {
  const load = await sessionLibraries();
  const tasks: Task[] = [];
  for (const [name, entrant] of Object.entries({ ours: await ours(load), [RIVAL]: await theirs(load) })) {
    if ((await send(entrant, "/read", "junk")).statusCode !== 401)
      throw new Error(`${name} admitted a bad cookie`);
    for (const what of Object.keys(GOALS)) {
      const request = async (index: number): Promise<boolean> => {
        const res = await send(entrant, `/${what}`, entrant.cookies[index]);
        const head = (res as unknown as { _header: string })._header;
        return res.statusCode === 200 && /^set-cookie: session=/im.test(head) === (what === "change");
      };
      tasks.push(await timed(`${name} ${what}`, users.length, request));
    }
  }
  const timings = await interleave(tasks, rounds);
  const results = Object.entries(GOALS).map(([what, atLeast]) => {
    const [our = [], their = []] = [timings[`ours ${what}`], timings[`${RIVAL} ${what}`]];
    return { what, atLeast, times: [median(our) / 1000, median(their) / 1000], value: ratio(their, our) };
  });
  return {
    tables: {
      fastify: table(
        ["a whole request", "ours, µs", `${RIVAL}, µs`, "our rate over its"],
        results.map(({ what, times, value }) => [what, ...[...times, value].map(figure)]),
      ),
    },
    targets: results.map(({ what, atLeast, value }) => ({
      what: `a Fastify ${what}, over ${RIVAL}`,
      value,
      atLeast,
    })),
  };
}
