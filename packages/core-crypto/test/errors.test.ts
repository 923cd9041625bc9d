import { expect, test } from "vitest";
import { isTokenError, TokenError } from "../src/index.js";

test.each([null, undefined, "malformed", new Error(), { name: "TokenError", code: "malformed" }])(
  "%o, which code may throw, is no TokenError",
  (thrown) => {
    expect([isTokenError(thrown), thrown instanceof TokenError]).toEqual([false, false]);
  },
);
