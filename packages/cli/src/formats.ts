import type { Result } from "@tokenport/core-crypto";

/** Any format's instance, as the command sees it. */
export interface Instance {
  sign(payload: unknown, options?: object): string | Promise<string>;
  tryVerify(token: unknown, options?: object): Result<unknown> | Promise<Result<unknown>>;
}

type Factory = (options: never) => unknown;

export const FORMATS: Record<string, () => Promise<Factory>> = {
  signedstrings: async () => (await import("@tokenport/signedstrings")).createSignedStrings,
  signature: async () => (await import("@tokenport/signature")).createSignature,
  brief: async () => (await import("@tokenport/brief")).createBrief,
  fst: async () => (await import("@tokenport/fst")).createFst,
  "luci-tokens": async () => (await import("@tokenport/luci-tokens")).createLuciTokens,
  south: async () => (await import("@tokenport/south")).createSouth,
  authlink: async () => (await import("@tokenport/authlink")).createAuthlink,
  uua: async () => (await import("@tokenport/uua")).createUua,
};
