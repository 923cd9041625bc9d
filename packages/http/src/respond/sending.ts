// `session` and its short forms, for the frameworks in which a write sets the cookie itself.
import { isThenable } from "@tokenport/core-crypto";
import type { Auth } from "../core/auth.js";
import { type Awaitable, after, attempt } from "../core/awaitable.js";
import { openSession } from "../core/session.js";
import type { Cookie } from "../core/session-cookie.js";
import { login, logout, update } from "../core/short-forms.js";
import type { Send } from "../core/turns.js";

/** How an adapter reaches the response. */
export interface Responder<Request, Reply> {
  requestOf(reply: Reply): Request;
  send(reply: Reply, cookie: Cookie): void;
  /** Called as a write begins. Gives a test of whether the response has left. */
  watch(reply: Reply): () => boolean;
}

export function sending<Request extends object, Reply>(
  auth: Auth<Request>,
  responder: Responder<Request, Reply>,
) {
  function write(caller: string, reply: Reply, run: (send: Send) => Awaitable<void>): Promise<void> {
    const hasLeft = responder.watch(reply);
    const isLate = hasLeft();
    // A late logout still deletes the record. Any other write could retire an id and have no way to send the next.
    if (isLate && caller !== "logout")
      throw Object.assign(new Error(`${caller} was called after the response had left`), {
        code: "ERR_HTTP_HEADERS_SENT",
      });
    const isOvertaken = (): boolean => !isLate && hasLeft();

    const writing = run(
      (cookie) =>
        void attempt(
          () => responder.send(reply, cookie),
          (error) => {
            if (!isOvertaken()) throw error;
          },
        ),
    );
    if (!isThenable(writing)) return Promise.resolve();
    const done: Promise<void> = writing.finally(() => {
      if (!isOvertaken()) return;
      console.warn(
        `tokenport: the response left before ${caller} had finished, so its cookie may be lost; put await before the call`,
      );
      // Most likely no one is waiting for this promise, and its failure would end the process.
      done.catch(() => {});
    });
    return done;
  }

  /** Gives the promise of `write` itself, since a promise that wraps it would fail with no one to handle that. */
  function writeAsync(caller: string, reply: Reply, run: (send: Send) => Awaitable<void>): Promise<void> {
    try {
      return write(caller, reply, run);
    } catch (error) {
      return Promise.reject(error);
    }
  }
  const visit = (reply: Reply) => auth.visit(responder.requestOf(reply));

  return {
    token: auth.token,
    rawToken: auth.rawToken,
    session: async (request: Request) =>
      openSession(await auth.visit(request), (reply: Reply, run) => writeAsync("save", reply, run)),
    login: (reply: Reply, payload: unknown, signOptions?: object) =>
      writeAsync("login", reply, (send) =>
        after(visit(reply), (own) => login(own, payload, signOptions, send)),
      ),
    update: (reply: Reply, changes: unknown) =>
      writeAsync("update", reply, (send) => after(visit(reply), (own) => update(own, changes, send))),
    logout: (reply: Reply) =>
      write("logout", reply, (send) => after(visit(reply), (own) => logout(own, send))),
  };
}
