import { withRevocation } from "@tokenport/revocation";
import { createSouth, fromHex } from "@tokenport/south";
import { store } from "./store";

/** A function, so that the key is read when a request comes, and not by `next build`. */
export function sessions() {
  const south = createSouth({ keys: [fromHex(process.env.SESSION_KEY)], ttl: "24h" });
  return withRevocation(south, { store: store(), subject: ({ payload }) => payload });
}
