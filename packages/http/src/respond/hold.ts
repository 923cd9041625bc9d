// Lets a `node:http` response wait for a store before its headers leave.
//
// A check before the handler would need no wait, but a handler that revokes its own token would then send a working
// successor. So the calls that send are queued. Whatever a queue cannot stand in for ends the wait at once, and meets
// the real response, with Node's own errors, flushing and backpressure.
import type { ServerResponse } from "node:http";
import { isThenable } from "@tokenport/core-crypto";
import type { Awaitable } from "../core/awaitable.js";
import { moveHeaders } from "./write-head.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;

// compression and express-session turn a page's one `end` into `writeHead` and a few writes. Any more are a stream.
const MOST_CALLS = 32;

const SOCKET_CALLS = ["write", "end", "destroySoon", "resetAndDestroy", "destroy"];
/** HTTP/2's stand-in for a socket throws if the others are so much as read. */
const HTTP2_SOCKET_CALLS = ["destroy"];

const isChunk = (value: unknown): boolean => typeof value === "string" || value instanceof Uint8Array;

/**
 * Nuxt calls its own routes with a stand-in for the response, and reads the body as soon as the handler returns.
 * A body that was still waiting would be lost.
 */
const isReadAtOnce = (res: ServerResponse): boolean => "__unenv__" in res;

/** Gives an object an own property, and returns the undoing of that. */
function shadow(object: object, name: string, descriptor: PropertyDescriptor): () => void {
  const before = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { ...descriptor, configurable: true });
  return () =>
    void (before ? Object.defineProperty(object, name, before) : Reflect.deleteProperty(object, name));
}

/** Makes each of these methods call `release` first, which must undo this. */
function releaseOn(object: object | null, names: string[], release: () => void): (() => void)[] {
  const methods = (object ?? {}) as Methods;
  const releasing = (name: string) => ({
    writable: true,
    value(...args: unknown[]) {
      release();
      return methods[name]?.(...args);
    },
  });
  return names.filter((name) => methods[name]).map((name) => shadow(methods, name, releasing(name)));
}

/**
 * Calls `prepare` when the handler first sends anything. If that gives a promise, which must not reject, the response
 * waits for it where it can.
 */
export function holdFor(res: ServerResponse, prepare: () => Awaitable<void>): void {
  let hasBegun = false;
  let hasEnded = false;
  let held: { calls: (() => unknown)[]; undo: (() => void)[]; statusCode: number } | undefined;

  function begin(statusCode: number): void {
    hasBegun = true;
    const prepared = prepare();
    if (!isThenable(prepared) || isReadAtOnce(res)) return;
    res.statusCode = statusCode;
    const undo = [
      // It must look sent, or a framework would send its 404 or 500 over it.
      shadow(res, "headersSent", { value: true }),
      ...["writableEnded", "finished"].map((name) => shadow(res, name, { get: () => hasEnded })),
      ...releaseOn(res, ["setHeader", "appendHeader", "removeHeader", "flush", "destroy"], release),
      // Express destroys the socket when a handler throws after it has answered, and a handler may end it to stop an upload.
      ...releaseOn(res.socket, "stream" in res ? HTTP2_SOCKET_CALLS : SOCKET_CALLS, release),
    ];
    held = { calls: [], undo, statusCode };
    prepared.then(release);
  }

  function release(): void {
    if (!held) return;
    const { calls, undo, statusCode } = held;
    held = undefined;
    for (const step of undo) step();
    res.statusCode = statusCode;
    try {
      for (const call of calls) call();
    } catch (error) {
      // The handler, which gave a bad status for instance, is past catching this.
      res.destroy(error as Error);
    }
  }

  function canQueue(name: string, [first]: unknown[], queued: number): boolean {
    if (hasEnded || queued >= MOST_CALLS) return false;
    if (name === "writeHead") return queued === 0;
    if (name === "end") return !first || isChunk(first) || typeof first === "function";
    return name === "write" && isChunk(first);
  }

  /** Node too keeps what is written until the next tick. A response that has no end in sight by then is a stream. */
  function releaseStream(): void {
    if (!hasEnded && res.getHeader("Content-Length") === undefined) release();
  }

  const methods = res as unknown as Methods;
  for (const name of ["writeHead", "flushHeaders", "write", "end"]) {
    const original = methods[name];
    if (!original) continue;
    methods[name] = (...given) => {
      const isHead = name === "writeHead";
      // express-session looks at Node's internals, sees no headers yet, and asks for them again.
      if (isHead && given.length === 1 && given[0] === held?.statusCode) return res;
      const args = isHead && !hasBegun ? moveHeaders(res, given) : given;
      if (!hasBegun) begin(isHead ? (args[0] as number) : res.statusCode);
      if (!held || !canQueue(name, args, held.calls.length)) {
        release();
        return original.apply(res, args);
      }
      if (name === "write" && held.calls.length === 0) process.nextTick(releaseStream);
      held.calls.push(() => original.apply(res, args));
      hasEnded = name === "end";
      return name === "write" ? true : res;
    };
  }
}
