// A response with the guard equals the one without, but for our cookie and the cache headers that go with it.
import { setImmediate as turn } from "node:timers/promises";
import compression from "compression";
import session from "express-session";
import fc from "fast-check";
import onFinished from "on-finished";
import { describe, expect, test } from "vitest";
import { tokenAuth } from "../src/node.js";
import { PROTOCOLS } from "./differential/clients.js";
import { handlers, run } from "./differential/handlers.js";
import { ATTRIBUTES, sessionOf, tokens } from "./suite/fixtures.js";

const { token, old } = sessionOf("alice");
const RENEWED = `s=${token}; ${ATTRIBUTES}`;

const compressing = compression({ threshold: 100, filter: () => true });
const sessions = session({ secret: "secret", genid: () => "id", resave: false, saveUninitialized: true });
function finishing(req, res, next) {
  req.seen.finished = new Promise((resolve) => onFinished(res, resolve));
  next();
}
const NEIGHBOURS = {
  compression: [compressing],
  "on-finished": [finishing],
  "express-session": [sessions],
  "all three": [finishing, compressing, sessions],
};

const STACKS = [
  ["alone", [], []],
  ...Object.entries(NEIGHBOURS).flatMap(([name, list]) => [
    [`after ${name}`, list, []],
    [`before ${name}`, [], list],
  ]),
];

const guard = (isRevoked) => tokenAuth({ tokens, from: { cookie: "s" }, isRevoked });
const atOnce = guard(() => false);
const GUARDS = {
  "nothing to renew": [atOnce, { Cookie: `s=${token}` }],
  "a check that answers at once": [atOnce, old],
  "a quick store": [guard(async () => false), old],
  "a slow store": [
    guard(() =>
      turn()
        .then(turn)
        .then(turn)
        .then(() => false),
    ),
    old,
  ],
};

function chain([first, ...rest], req, res) {
  first(req, res, () => chain(rest, req, res));
}

/** Takes out what the guard may change, and the clock. */
function comparable(
  { headers: { date: _date, "set-cookie": cookies = [], ...headers }, ...rest },
  isRenewed,
) {
  const caching = isRenewed ? { "cache-control": undefined, expires: undefined } : {};
  return { ...rest, headers: { ...headers, ...caching }, cookies: cookies.filter((one) => one !== RENEWED) };
}

// Each stack gets handlers of its own.
let { seed } = fc.readConfigureGlobal();

describe.each(Object.entries(PROTOCOLS))("%s", (_protocol, serve) => {
  test.each(STACKS)("the guard %s changes no response", async (_name, before, after) => {
    let listener = null;
    const send = await serve((req, res) => {
      // express-session calls this, which Node's HTTP/2 lacks.
      res._implicitHeader ??= () => res.headersSent || res.writeHead(res.statusCode);
      listener(req, res);
    });

    async function answer(steps, method, [auth, headers]) {
      const notes = [];
      let [onData, handled] = [null, null];
      const heard = new Promise((resolve) => {
        onData = resolve;
      });
      const hasBody = method === "GET" && !steps.some(([, status]) => status === 204 || status === 304);
      const seen = { note: (note) => notes.push(note), heard: () => hasBody && heard, finished: null };
      const handle = (_req, res) => {
        res.on("error", () => {});
        handled = run(steps, res, seen);
      };
      listener = (req, res) =>
        chain([...before, ...(auth ? [auth] : []), ...after, handle], Object.assign(req, { seen }), res);
      const response = await send(method, { ...headers, "Accept-Encoding": "gzip" }, onData);
      await Promise.all([handled, seen.finished]);
      return { ...response, notes };
    }

    const isPlain = !before.includes(compressing) && !before.includes(sessions);
    for (const [kind, arbitrary] of Object.entries(handlers(isPlain))) {
      const property = fc.asyncProperty(
        arbitrary,
        fc.constantFrom("GET", "GET", "HEAD"),
        async (steps, method) => {
          const bare = await answer(steps, method, []);
          for (const [name, setUp] of Object.entries(GUARDS)) {
            const guarded = await answer(steps, method, setUp);
            const isRenewed = guarded.headers["set-cookie"]?.includes(RENEWED) ?? false;
            expect(comparable(guarded, isRenewed), name).toEqual(comparable(bare, isRenewed));
            if (isRenewed) expect(guarded.headers["cache-control"], name).toBe("no-store");
            // Only a wait for a store may be given up, and never by a page.
            if (kind === "page" || setUp[0] === atOnce) expect(isRenewed, name).toBe(setUp[1] === old);
          }
        },
      );
      await fc.assert(property, {
        seed: seed++,
        numRuns: 4,
        timeout: 60_000,
        endOnFailure: true,
      });
    }
  });
});
