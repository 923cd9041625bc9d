import type * as library from "@tokenport/securecookie";
import type { Expression, Types } from "../../model/index.js";

export type Library = typeof library;

export interface SecureCookie extends Types {
  library: Library;
  instance: library.SecureCookie<unknown>;
  options: Omit<library.SecureCookieOptions, "schema"> & { schema?: Expression | undefined };
  payload: "json";
  extra: { store: string };
  fields: {
    name?: string;
    hash?: library.HashName;
    serializer?: library.SerializerName;
    encrypted?: boolean;
    storeKey?: string;
  };
}

export const HASH_BY_LENGTH: Record<number, library.HashName> = {
  32: "sha256",
  64: "sha512",
  48: "sha384",
  28: "sha224",
  20: "sha1",
  16: "md5",
};
export const HASHES = ["sha256", "sha512", "sha384", "sha224", "sha1", "md5"] as const;
