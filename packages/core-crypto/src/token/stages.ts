// Opens a token for code that needs both its whole payload and the schema's view of it.
import { type Awaitable, after } from "./awaitable.js";
import type { Reading, Stages, Tokens } from "./interface.js";
import type { Rejected } from "./results.js";

type AnyVerifier = Pick<Tokens<unknown>, "tryVerify" | "traits">;

/** Gives nothing for a copy of an instance with a `tryVerify` of the user's own, whose checks must not be skipped. */
export function stagesOf({ tryVerify, traits: { stages } }: AnyVerifier): Stages | undefined {
  return stages?.tryVerify === tryVerify ? stages : undefined;
}

/** Only a format that has stages can open a token that its schema refuses. */
export function openToken(
  tokens: AnyVerifier,
  token: string,
  options?: object,
): Awaitable<Reading | Rejected> {
  const stages = stagesOf(tokens);
  if (stages) return stages.open(token, options);
  return after(tokens.tryVerify(token, options as never), (result) => {
    if (!result.ok) return result;
    const { verifyWhole } = tokens.traits;
    if (!verifyWhole) return { whole: result, result };
    return after(verifyWhole(token), (whole): Reading | Rejected => (whole.ok ? { whole, result } : whole));
  });
}
