// claims = {"v":1,"u":USER,"g":GENERATION,"a":APP,"e":EXPIRY}
import type { ByteString, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

export interface UuaInput {
  user: string;
  /** Default `""`. */
  app?: string;
  /** Default the larger of 1 and `minGeneration`. */
  generation?: number | bigint;
}

export interface UuaPayload {
  user: string;
  app: string;
  /** A `bigint` only from 2^53 on. */
  generation: number | bigint;
}

export interface Claims {
  version: number;
  payload: UuaPayload;
  expiresAt: number;
}

export const VERSION = 1;

function isUint64(value: unknown): value is number | bigint {
  if (typeof value === "bigint") return BigInt.asUintN(64, value) === value;
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

export function readGeneration(name: string, value: unknown): bigint {
  if (isUint64(value)) return BigInt(value);
  throw new TypeError(`${name} must be a whole number from 0 to 2^64 - 1, and a bigint from 2^53 on`);
}

export function writeClaims(input: UuaInput, defaultGeneration: bigint, expiry: number): ByteString {
  core.checkOptions("the payload", input ?? null, ["user", "app", "generation"]);
  const { user, app = "", generation = defaultGeneration } = input;
  core.readText("user", user);
  core.readText("app", app);
  const claims = { v: VERSION, u: user, g: readGeneration("generation", generation), a: app, e: expiry };
  return core.readText("the payload", core.writeJson(claims));
}

export function parseClaims(json: ByteString): Claims | Rejected {
  const claims = core.readJson(core.decodeUtf8(json));
  const { v, u, g, a, e } = core.isRecord(claims) ? claims : {};
  if (
    Number.isInteger(v) &&
    typeof u === "string" &&
    isUint64(g) &&
    typeof a === "string" &&
    Number.isInteger(e)
  ) {
    return { version: Number(v), payload: { user: u, app: a, generation: g }, expiresAt: Number(e) * 1000 };
  }
  return core.malformed("the claims are not the JSON that Go writes");
}
