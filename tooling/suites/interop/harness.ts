import fc from "fast-check";
import { afterAll } from "vitest";
import { type Clock, type Oracle, startOracle } from "../../support/go-oracle/client.js";

export const go: Oracle = startOracle();
afterAll(go.stop);

/** Checks a property on 2,000 cases. A failure prints the seed, which SEED repeats. */
export function forAll<T>(
  cases: fc.Arbitrary<T>,
  check: (value: T) => Promise<void>,
  numRuns = 2000,
): Promise<void> {
  return fc.assert(
    fc.asyncProperty(cases, async (value) => void (await check(value))),
    { numRuns },
  );
}

/** Go's fake clock starts in 2000 and only moves forward. */
export const time: fc.Arbitrary<number> = fc.noBias(
  fc.integer({ min: Date.UTC(2001, 0), max: Date.UTC(2100, 0) }),
);

export const at = (ms: number, zone = "UTC"): Clock => ({ now: new Date(ms).toISOString(), zone });

/** Odd offsets, both hemispheres, half-hour and negative summer time, and a skipped day. */
export const ZONES: string[] = `UTC Europe/Berlin Europe/London Europe/Dublin Europe/Moscow Europe/Istanbul
  Atlantic/Azores America/New_York America/Los_Angeles America/St_Johns America/Havana America/Sao_Paulo
  America/Caracas America/Santiago Africa/Cairo Africa/Windhoek Asia/Tehran Asia/Kolkata Asia/Kathmandu
  Asia/Pyongyang Asia/Tokyo Australia/Adelaide Australia/Lord_Howe Pacific/Chatham Pacific/Apia
  Pacific/Kiritimati Pacific/Marquesas Antarctica/Troll Etc/GMT+12`.split(/\s+/);
