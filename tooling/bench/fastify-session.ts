// A whole Fastify request on an encrypted session, beside @fastify/secure-session, from its bytes to the answer's.
import type { Server } from "node:http";
import { Duplex } from "node:stream";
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

/** Sends a request, and gives the whole answer. */
type Client = (path: string, cookie: string | undefined) => Promise<string>;

interface Entrant {
  send: Client;
  cookies: string[];
}

/** The connection is in memory, so that neither the kernel nor an HTTP client is timed. */
function clientOf(server: Server): Client {
  let onAnswer: (answer: string) => void;
  const connection = new Duplex({
    read() {},
    writev(parts, done) {
      done();
      setImmediate(onAnswer, parts.map(({ chunk }) => chunk).join(""));
    },
    decodeStrings: false,
  });
  server.emit("connection", connection);
  return (path, cookie) =>
    new Promise((resolve) => {
      onAnswer = resolve;
      connection.push(
        `GET ${path} HTTP/1.1\r\nHost: localhost\r\nCookie: theme=dark; session=${cookie}\r\n\r\n`,
      );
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
    send: clientOf(app.server),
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
  return { send: clientOf(app.server), cookies: users.map((user) => encodeURIComponent(seal(user))) };
}

export async function fastifySession(rounds: number): Promise<Findings> {
  const load = await sessionLibraries();
  const tasks: Task[] = [];
  for (const [name, entrant] of Object.entries({ ours: await ours(load), [RIVAL]: await theirs(load) })) {
    if (!(await entrant.send("/read", "junk")).startsWith("HTTP/1.1 401"))
      throw new Error(`${name} admitted a bad cookie`);
    for (const what of Object.keys(GOALS)) {
      const request = async (index: number): Promise<boolean> => {
        const answer = await entrant.send(`/${what}`, entrant.cookies[index]);
        return (
          answer.startsWith("HTTP/1.1 200") && /^set-cookie: session=/im.test(answer) === (what === "change")
        );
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
