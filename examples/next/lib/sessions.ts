import { createSouth, fromHex } from "@tokenport/south";

/** A function, so that the key is read when a request comes, and not by `next build`. */
export function sessions() {
  return createSouth({ keys: [fromHex(process.env.SESSION_KEY ?? "")], ttl: "24h" });
}
