// A session that is kept in a store. Its token only names the record.
import { type Opened, orThrow, type Records, type Rewrite, type Traits } from "@tokenport/core-crypto";
import { type Backend, changesLogin, type Found, type Issued, type Plan, timeLeft } from "./backend.js";
import type { FormatSteps } from "./format.js";

export function storedBackend(traits: Traits, records: Records, steps: FormatSteps): Backend {
  const { open, start, recheck } = steps;

  /** For a format of the user's own, whose `records` have only the methods that are required. */
  async function rewriteByFields(
    from: Found,
    { change, changes }: Plan,
  ): Promise<Opened & { hasNewId: boolean }> {
    if (change && !changes)
      throw new TypeError("session.save needs a format whose traits.records has rewrite");
    const { token, verified } = await (changes
      ? records.update(from.token, changes)
      : records.extend(from.token));
    const result = { ok: true as const, ...verified };
    return { token, whole: result, result, hasNewId: false };
  }

  /** The record that takes over from a token of `accept`. */
  async function adopt(from: Found): Promise<Opened> {
    const { token, whole, binding } = from;
    return records.adopt?.(token, whole.payload) ?? orThrow((await start(whole.payload, binding)).found);
  }

  async function save(given: Found, plan: Plan): Promise<Issued> {
    const from = given.former ? { ...given, ...(await adopt(given)), former: undefined } : given;
    const rewrite: Rewrite = {
      change: plan.change,
      needsNewId: (newest, next) => changesLogin(plan, given, newest, next) || plan.intent === "new-id",
      signOptions: steps.signOptions(from.binding, plan.signOptions),
      renewsToken: plan.renewsToken,
    };
    const { hasNewId, ...saved } = await (records.rewrite?.(from, rewrite) ?? rewriteByFields(from, plan));
    // A token that has an issue time starts its life again. Any other ends at the record's fixed deadline.
    const life = traits.hasIssuedAt ? steps.lifeOf() : timeLeft(saved, traits);
    return { token: saved.token, found: { ...from, ...saved }, life, isNew: hasNewId };
  }

  const endsWhenIdle = (from: Found): boolean => records.isDue?.(from.whole) === true;

  return {
    isStored: true,
    open,
    start,
    save,
    recheck,
    isDue: (from) => from.whole.keyIndex > 0 || endsWhenIdle(from),
    endsWhenIdle,
    keepAlive: (from) => save(from, { intent: "same-login", renewsToken: false }),
    end: (token) => records.revoke(token),
  };
}
