// Lets a `node:http` response wait for an answer at the moment when its headers would leave.
import type { ServerResponse } from "node:http";
import { isThenable } from "@tokenport/core-crypto";
import type { Awaitable } from "../core/awaitable.js";

const SENDERS = ["writeHead", "flushHeaders", "write", "end"] as const;
type Sender = (typeof SENDERS)[number];
type Method = (...args: unknown[]) => unknown;

/** Gives an object an own property, and returns the undoing of that. */
function shadow(object: object, name: string, descriptor: PropertyDescriptor): () => void {
  const before = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { ...descriptor, configurable: true });
  return () =>
    void (before ? Object.defineProperty(object, name, before) : Reflect.deleteProperty(object, name));
}

function refuseChange(): never {
  const message = "Cannot change headers after they are sent to the client";
  throw Object.assign(new Error(message), { code: "ERR_HTTP_HEADERS_SENT" });
}

/** A held response must look sent, or a framework would go on to send its 404 or 500 over it. */
function pretendSent(res: ServerResponse, hasEnded: () => boolean): () => void {
  const { statusCode } = res;
  const undo = [
    shadow(res, "headersSent", { value: true }),
    shadow(res, "writableEnded", { get: hasEnded }),
    ...["setHeader", "appendHeader", "removeHeader"].map((name) =>
      shadow(res, name, { value: refuseChange, writable: true }),
    ),
  ];
  return () => {
    for (const step of undo) step();
    res.statusCode = statusCode;
  };
}

/**
 * Calls `prepare` when the handler first sends anything. If that gives a promise, which must not reject, all that
 * the handler sends is kept in order until it settles.
 */
export function holdFor(res: ServerResponse, prepare: () => Awaitable<void>): void {
  let hasBegun = false;
  let held: { name: Sender; send(): unknown }[] | undefined;
  const holds = (sender: Sender): boolean => held?.some(({ name }) => name === sender) ?? false;

  function release(stopPretending: () => void): void {
    const calls = held ?? [];
    const owesDrain = holds("write") && !holds("end");
    held = undefined;
    stopPretending();
    try {
      for (const { send } of calls) send();
      if (owesDrain && !res.writableNeedDrain) res.emit("drain");
    } catch (error) {
      // The handler that passed a bad header or chunk is past catching this.
      res.destroy(error as Error);
    }
  }

  function begin(): void {
    hasBegun = true;
    const prepared = prepare();
    if (!isThenable(prepared)) return;
    held = [];
    const stopPretending = pretendSent(res, () => holds("end"));
    prepared.then(() => release(stopPretending));
  }

  for (const name of SENDERS) {
    const original = res[name] as Method | undefined;
    if (!original) continue;
    (res as unknown as Record<Sender, Method>)[name] = (...args) => {
      if (!hasBegun) begin();
      if (!held) return original.apply(res, args);
      // Middleware that looks at Node's internals sees no headers yet, and writes them again.
      if (name !== "writeHead" || held.length === 0)
        held.push({ name, send: () => original.apply(res, args) });
      return name === "write" ? false : res;
    };
  }
}
