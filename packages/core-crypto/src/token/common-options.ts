import { checkFunction, checkOptions, readInteger, refuseAnswer } from "../arguments/checks.js";
import { readDuration } from "../go/duration.js";
import type { Traits } from "./interface.js";

/** The options that every format takes, beside its keys. */
export interface CommonOptions {
  /** Returns Unix milliseconds. Default `Date.now`. */
  now?: () => number;
  /** A duration that widens every time check. Default none. */
  clockTolerance?: string;
  /** Longer tokens are neither read nor made. Default 1,048,576. */
  maxTokenLength?: number;
}

/** The common options, checked. */
export interface Settings {
  readonly maxTokenLength: number;
  /** The time to date a new token with, in whole milliseconds. */
  now(): number;
  /** The earliest that it may really be, given the tolerance: the time to test an expiry against. */
  earliest(): number;
  /** The tolerance in milliseconds. The time may be up to twice this after `earliest`. */
  readonly tolerance: number;
  /** Returns a new token, unless it is too long to be verified. */
  limit<Token extends { length: number }>(token: Token): Token;
  /** The traits that follow from the clock, for a format that counts whole seconds. */
  readonly traits: Pick<Traits, "now" | "tolerance" | "timeStep" | "signAt">;
}

export const DEFAULT_MAX_TOKEN_LENGTH = 1_048_576;
const MAX_TIME = 8.64e15;
const COMMON = ["keys", "now", "clockTolerance", "maxTokenLength"];

/** Checks a factory's option names, and reads the options that all formats share. */
export function readSettings(
  factory: string,
  options: CommonOptions,
  own: readonly string[],
  defaultMaxLength: number = DEFAULT_MAX_TOKEN_LENGTH,
): Settings {
  checkOptions(factory, options ?? null, [...COMMON, ...own]);
  const { now: clock = () => Date.now(), clockTolerance = "0s", maxTokenLength = defaultMaxLength } = options;
  checkFunction("now", clock);
  readInteger("maxTokenLength", maxTokenLength, 1);
  const tolerance = readDuration("clockTolerance", clockTolerance).ms;

  function read(): number {
    const time = clock();
    // NaN is past no expiry, so a broken clock would let every token in.
    if (typeof time === "number" && Math.abs(time) <= MAX_TIME) return time;
    return refuseAnswer(time, "now must return Unix milliseconds as a number");
  }

  let signingTime: number | undefined;

  function signAt<Token>(time: number, sign: () => Token): Token {
    const outer = signingTime;
    signingTime = readInteger("time", time, -MAX_TIME, MAX_TIME);
    try {
      return sign();
    } finally {
      signingTime = outer;
    }
  }

  return {
    maxTokenLength,
    traits: { now: () => Math.floor(read()), tolerance, timeStep: 1000, signAt },
    now: () => signingTime ?? Math.floor(read()),
    earliest: () => read() - tolerance,
    tolerance,
    limit(token) {
      if (token.length <= maxTokenLength) return token;
      throw new TypeError(
        `the payload is too large: the token would exceed maxTokenLength (${maxTokenLength})`,
      );
    },
  };
}

/** Unix milliseconds as Go's `Unix()` gives them. */
export function wholeSeconds(ms: number): number {
  return Math.floor(ms / 1000);
}
