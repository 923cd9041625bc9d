// Handlers as data, so that a failure prints the one that differed.
import { Readable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";

const text = (size) => "0123456789".repeat(size / 10);
const source = (count, size) => Readable.from(Array.from({ length: count }, () => text(size)));

const PAIRS = [
  ["Content-Type", "text/plain"],
  ["Location", "/there"],
  ["Cache-Control", "public"],
  ["Set-Cookie", ["a=1", "b=2"]],
];
const REPEATING = [...PAIRS.slice(0, 3), ["Set-Cookie", "a=1"], ["set-cookie", "b=2"]];

/** Each form of `writeHead`'s last argument. */
const FORMS = {
  none: [],
  undefined: [undefined],
  object: [Object.fromEntries(PAIRS)],
  flat: [PAIRS.flat()],
  pairs: [PAIRS],
  "flat, with a name twice": [REPEATING.flat()],
  "pairs, with a name twice": [REPEATING],
};
const REASONS = { none: [], text: ["Fine"], undefined: [undefined] };

/** What a handler can do. `seen.note` records what the handler observes, and `seen.heard` waits for the client. */
const STEPS = {
  status: (res, _seen, status) => Object.assign(res, { statusCode: status }),
  setHeader: (res, _seen, name, value) => res.setHeader(name, value),
  appendHeader: (res) => res.appendHeader("Set-Cookie", "late=1"),
  removeHeader: (res) => res.removeHeader("Content-Type"),
  writeHead: (res, _seen, status, reason, form) =>
    res.writeHead(status, ...REASONS[reason], ...structuredClone(FORMS[form])),
  flushHeaders: (res) => res.flushHeaders(),
  write: (res, _seen, size) => void res.write(text(size)),
  // A server-sent event, which must arrive while the response is open.
  async event(res, seen) {
    res.write("data: 1\n\n");
    res.flush?.();
    await seen.heard();
  },
  pipe: (res, _seen, count, size) => void source(count, size).pipe(res),
  trailers: (res) => res.addTrailers({ "X-Sum": "7" }),
  end: (res, _seen, size) => res.end(size === 0 ? undefined : text(size)),
  endInHex: (res) => res.end("6869", "hex"),
  look: (res, seen) => seen.note([res.headersSent, res.finished]),
  pause: () => turn(),
};

/** Runs the steps in one tick, but for those that wait. One that throws is noted, and the rest go on. */
export async function run(steps, res, seen) {
  for (const [name, ...args] of steps) {
    try {
      const result = STEPS[name](res, seen, ...args);
      if (result instanceof Promise) await result;
    } catch (error) {
      seen.note(`${name}: ${error.code}`);
    }
  }
}

const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const some = (maxLength, ...steps) => fc.array(fc.oneof(...steps), { maxLength });
const one = (...steps) => fc.oneof(...steps).map((chosen) => [chosen]);
const of = fc.constantFrom;
const [status, size] = [of(200, 200, 200, 201, 302, 404, 204, 304), of(10, 5000, 100_000)];

/**
 * With no guard, some forms lose headers that we keep, and so are not compared: pairs and repeated names once the
 * response has a header (in Node 20), and those and an undefined reason where on-headers has wrapped it.
 */
function head(isPlain) {
  const reason = isPlain ? of("none", "text", "undefined") : of("none", "text");
  const writeHead = (forms) => step("writeHead", status, reason, of(...forms));
  const simple = writeHead(["none", "undefined", "object", "flat"]);
  const earlier = fc.tuple(
    step("setHeader", of("Content-Type"), of("text/html")),
    step("setHeader", of("Set-Cookie", "Expires", "X-Early"), of("c=3")),
    fc.oneof(step("status", status), simple),
  );
  return fc.oneof(earlier, one(isPlain ? writeHead(Object.keys(FORMS)) : simple));
}

const ending = fc.oneof(step("end", of(0, 10, 5000, 100_000)), step("endInHex"));
const join = (...parts) => fc.tuple(...parts).map((lists) => lists.flat());

/** A page, which must be renewed; a stream; and a handler that goes on after it has answered. */
export const handlers = (isPlain) => ({
  page: join(head(isPlain), some(2, step("look"), step("pause"), step("trailers")), one(ending)),
  stream: join(
    head(isPlain),
    some(
      4,
      step("write", size),
      step("event"),
      ...["flushHeaders", "pause", "look", "trailers"].map((name) => step(name)),
    ),
    one(ending, step("pipe", of(1, 3, 40), of(10, 5000))),
  ),
  mistake: join(
    head(isPlain),
    some(1, step("write", size), step("flushHeaders")),
    some(
      3,
      step("setHeader", of("X-Late"), of("1")),
      step("writeHead", of(500), of("none"), of("object")),
      ...["appendHeader", "removeHeader", "look"].map((name) => step(name)),
    ),
    one(ending),
    some(
      2,
      step("end", of(0)),
      step("writeHead", of(503), of("none"), of("none")),
      step("status", of(500)),
      step("setHeader", of("X-Late"), of("1")),
      step("look"),
    ),
  ),
});
