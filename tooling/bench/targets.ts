import type { Operation } from "./tasks.js";

export const TARGET_SIZES = [24, 1024];
export const HMAC_FORMATS = ["signedstrings", "south", "brief", "fst", "signature", "luci-tokens"];

export interface Target {
  name: string;
  operation: Operation;
  rival: string;
  /** Our rate over the rival's. */
  atLeast: number;
}

const both = (name: string, rival: string, atLeast: number): Target[] => [
  { name, operation: "sign", rival, atLeast },
  { name, operation: "verify", rival, atLeast },
];

export const TARGETS: Target[] = [
  ...HMAC_FORMATS.flatMap((name) =>
    both(name, "fast-jwt", name === "signature" || name === "luci-tokens" ? 2 : 3),
  ),
  { name: "signedstrings", operation: "verify", rival: "cookie-signature", atLeast: 2 },
  ...both("luci-tokens", "Go luci", 1),
  ...both("authlink", "Go authlink", 1),
  { name: "uua", operation: "verify", rival: "Go Argon2id", atLeast: 200 },
];
export const MAX_FORGED_COST = 1.2;
export const MAX_TENFOLD_COST = 12;
