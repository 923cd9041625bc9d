// The steps that are the same wherever a session is kept: opening a token, and signing a new one.
import {
  checkOptions,
  definedOnly,
  isRejected,
  isTokenError,
  openToken,
  type Reading,
  type Rejected,
  readDuration,
  stagesOf,
} from "@tokenport/core-crypto";
import { after } from "../core/awaitable.js";
import type { Presented } from "../core/source.js";
import type { Format } from "../format-types.js";
import type { SignOptions } from "../options.js";
import type { Backend, Found } from "./backend.js";
import { admits } from "./schema.js";
import { type Binding, blamingTheRequest, only } from "./verify-options.js";

export interface FormatSteps extends Pick<Backend, "start" | "recheck"> {
  open(presented: Presented, binding: Binding): ReturnType<Backend["open"]>;
  /** The options for `sign`. `binding` passes on what a token is bound to, such as luci's state. */
  signOptions(binding: Binding, overrides?: SignOptions): SignOptions;
  /** The lifetime in milliseconds of a token that is signed with these options, or else with the set-up's. */
  lifeOf(signOptions?: SignOptions): number | undefined;
}

export function toFound(
  reading: Reading | Rejected,
  { token, cameIn }: Presented,
  binding: Binding,
): Found | Rejected {
  // The reading is ours to extend. A spread that adds fields would cost a tenth of the whole request on Node 20.
  return isRejected(reading) ? reading : Object.assign(reading, { token, cameIn, binding });
}

/** `isBoundByRequest` is set where `verifyOptions` is a function. */
export function formatSteps(
  tokens: Format<unknown>,
  isBoundByRequest: boolean,
  given: SignOptions = {},
): FormatSteps {
  const { traits } = tokens;
  checkOptions(
    "signOptions",
    given,
    traits.signOptions.filter((option) => option === "ttl"),
  );
  const defaults: SignOptions = Object.freeze(definedOnly(given));
  const isBindable = traits.signOptions.some((option) => traits.verifyOptions.includes(option));

  function open(presented: Presented, binding: Binding) {
    const read = () => openToken(tokens, presented.token, binding);
    const reading = isBoundByRequest ? blamingTheRequest(tokens, binding, read) : read();
    return after(reading, (opened) => toFound(opened, presented, binding));
  }

  function signOptions(binding: Binding, overrides?: SignOptions): SignOptions {
    if (!overrides && !isBindable) return defaults;
    return { ...definedOnly(only(binding, traits.signOptions)), ...defaults, ...definedOnly(overrides) };
  }

  const lifeOf = ({ ttl }: SignOptions = defaults): number | undefined =>
    (ttl === undefined ? 0 : readDuration("ttl", ttl).ms) || traits.lifetime;

  /** An anonymous session gets no login time, or it would end at `maxSessionAge` while its visitor is still about. */
  async function signUndated(payload: unknown, options: SignOptions): Promise<string | undefined> {
    if (!traits.signAgain || admits(tokens, payload)) return undefined;
    // It may still name a user who has been logged out. Only a login time can then show that it is the newer.
    return traits
      .signAgain(payload, payload, options)
      .catch((error) => (isTokenError(error) ? undefined : Promise.reject(error)));
  }

  return {
    open,
    signOptions,
    lifeOf,
    async start(payload, requestBinding, login) {
      const options = signOptions(requestBinding, login);
      const token =
        (!login && (await signUndated(payload, options))) || (await tokens.sign(payload, options as never));
      // Read back in full, since revocation may have filled in a login time, or dated the token ahead.
      const binding = { ...requestBinding, ...only({ ...options }, traits.verifyOptions) };
      const reading = await blamingTheRequest(tokens, binding, () => openToken(tokens, token, binding));
      const found = toFound(reading, { token, cameIn: "cookie" }, binding);
      return { token, found, life: lifeOf(options), isNew: true };
    },
    recheck(from) {
      const stages = stagesOf(tokens);
      if (stages) return stages.recheck(from.token, from);
      return after(tokens.tryVerify(from.token, from.binding as never), (result) =>
        result.ok ? undefined : result,
      );
    },
  };
}
