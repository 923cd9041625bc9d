// A write that the handler forgets to await, in the frameworks where it sets the cookie itself.
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../apps.js";
import { HOMES, schema } from "./homes.js";

/** `app(options, act)` serves a guarded route that calls `act(auth, reply)` and answers at once. */
export function unawaited(name, app) {
  test.each([
    ["succeeds", { n: 1 }],
    ["fails", { user: "" }],
  ])(
    `${name}: an update with no await that %s leaves the process alive, and a warning`,
    async (_outcome, changes) => {
      const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const tokens = HOMES["a signed cookie"](Date.now).make({ schema });
      // Vitest fails the run for a rejection that no one handles.
      const get = await serve(
        await app({ tokens, from: { cookie: "s" } }, (auth, reply) => void auth.update(reply, changes)),
      );
      expect((await get("/", { Cookie: `s=${tokens.sign({ user: "alice" })}` })).status).toBe(200);
      await vi.waitFor(() => expect(warn.mock.calls).toEqual([[expect.stringMatching(/update.*await/)]]));
    },
  );
}
