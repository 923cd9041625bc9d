// One suite of behaviour, for every adapter. ../apps.ts lists the routes that it expects.
import { describe, expect, test, vi } from "vitest";
import { subjects } from "../../../../tooling/suites/quick/subjects.js";
import { serve } from "../apps.js";
import { admission } from "./admission.js";
import { cookies } from "./cookies.js";
import { tokens } from "./fixtures.js";
import { session } from "./session.js";
import { stored } from "./stored.js";
import { updates } from "./updates.js";

/** The default user's name shows a cookie that is wrongly encoded or decoded. */
export function describeAdapter(name, app, user = "a%41") {
  const start = async (options, scene) =>
    serve(await app({ tokens, from: { cookie: "s" }, ...options }, { user, ...scene }));

  describe(name, () => {
    admission(start, user);
    cookies(start, user);
    updates(start);
    stored(start);
    session(start);

    test.each([
      ["a function", (give) => give],
      ["an async function", (give) => async () => give()],
    ])("takes its options as %s, which is called for a request until it has worked", async (_name, wrap) => {
      const give = vi.fn(() => ({ tokens, from: { cookie: "s" } }));
      give.mockImplementationOnce(() => ({ from: { cookie: "s" } }));
      const get = await serve(await app(wrap(give), { user }));
      expect(give).not.toHaveBeenCalled();
      const me = async () => (await get("/me", { Cookie: `s=${tokens.sign(user)}` })).status;
      expect([await me(), await me(), await me(), give.mock.calls.length]).toEqual([500, 200, 200, 2]);
    });

    test.each(subjects)("logs in and admits with $name", async (subject) => {
      const { sample, signOptions } = subject;
      const options = {
        tokens: (await subject.make()).tokens,
        signOptions,
        verifyOptions: subject.verifyOptions?.(sample),
      };
      const get = await start(options, { user: sample });
      const [Cookie] = (await get("/login")).headers.getSetCookie()[0].split(";");
      expect((await (await get("/me", { Cookie })).json()).payload).toEqual(sample);
    });
  });
}
