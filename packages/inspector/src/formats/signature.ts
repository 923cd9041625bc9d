import type * as library from "@tokenport/signature";
import { defineFormat, type Expression, otherValues, type Types } from "../model/index.js";

interface Signature extends Types {
  library: typeof library;
  options: Omit<library.SignatureOptions<unknown>, "mac" | "schema"> & {
    mac?: Expression;
    schema?: Expression;
  };
  sign: { ttl: string };
  payload: "json";
  fields: { hash?: string };
}

const HASHES = ["sha256", "sha1"] as const;

export const signature = defineFormat<Signature>({
  name: "signature",
  summary: "any JSON value, with an optional expiry",
  load: () => import("@tokenport/signature"),
  factory: "createSignature",
  payload: "json",
  examples: { sign: `--key-file key --ttl 1h '{"id":7}'`, verify: "--key-file key --hash sha1" },
  settings: [
    { name: "hash", value: "name", sets: "options.hash", help: "sha256 (the default) or sha1" },
    {
      name: "mac",
      value: "module",
      sets: "options.mac",
      help: "JavaScript file whose default export is a MAC function",
    },
    {
      name: "schema",
      value: "module",
      sets: "options.schema",
      help: "JavaScript file whose default export is a schema",
    },
    { name: "ttl", value: "duration", sets: "sign.ttl", help: "lifetime (default for ever)" },
  ],

  read({ parseUnverified }, token) {
    const contents = parseUnverified(token);
    const hash = ({ 54: "sha1", 86: "sha256" } as const)[token.length - token.indexOf(".") - 1];
    return {
      certainty: 1,
      fields: { ...contents, hash },
      implies: { hash },
      note: contents.expiresAt ? undefined : "It never expires.",
    };
  },

  changes: ({ options: { hash = "sha256" } }) => otherValues("wrong-hash", "hash", hash, HASHES),
});
