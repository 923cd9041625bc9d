// A session that is kept in its token. To write it is to sign a new one.
import { changeFields, openToken, orThrow, stagesOf } from "@tokenport/core-crypto";
import type { Format } from "../format-types.js";
import {
  type Backend,
  changesLogin,
  type Found,
  type Issued,
  type Plan,
  requireLogin,
  timeLeft,
} from "./backend.js";
import { type FormatSteps, toFound } from "./format.js";

export function signedBackend(tokens: Format<unknown>, steps: FormatSteps): Backend {
  const { traits } = tokens;
  const { open, start, recheck, signOptions, lifeOf } = steps;

  /** With no lifetime to give, keep the old expiry, or an expiring session would become an endless one. */
  function keptExpiry(from: Found): { ttl: string } | undefined {
    const left = traits.signOptions.includes("ttl") && lifeOf() === undefined && timeLeft(from, traits);
    return left ? { ttl: `${left}ms` } : undefined;
  }

  function startAgain(payload: unknown, from: Found, plan: Plan): Promise<Issued> {
    const { loginTimeField: field } = traits;
    // `sign` keeps a login time that the payload has, and fills in one that it lacks.
    const undated = field === undefined ? payload : changeFields(traits, payload, { [field]: undefined });
    return start(undated, from.binding, plan.signOptions);
  }

  async function save(from: Found, plan: Plan): Promise<Issued> {
    const previous = from.whole.payload;
    const payload = plan.change ? plan.change(previous) : previous;
    if (plan.intent === "login") return startAgain(payload, from, plan);

    const options = signOptions(from.binding, keptExpiry(from));
    const stages = stagesOf(tokens);
    const foreseen = stages && orThrow(stages.preview(payload, options));
    if (foreseen && changesLogin(plan, from, from, foreseen)) return startAgain(payload, from, plan);

    const token = await (traits.signAgain?.(payload, previous, options) ??
      tokens.sign(payload, options as never));
    const reading = foreseen ?? (await openToken(tokens, token, from.binding));
    if (!foreseen) requireLogin(reading);
    const found = toFound(reading, { token, cameIn: "cookie" }, from.binding);
    return { token, found, life: lifeOf(options), isNew: false };
  }

  return {
    isStored: false,
    open,
    start,
    save,
    recheck,
    isDue: (from) => from.whole.keyIndex > 0,
    endsWhenIdle: () => false,
    keepAlive: async () => {},
  };
}
