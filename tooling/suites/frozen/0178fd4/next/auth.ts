import { tokenAuth } from "@tokenport/http/next";
import { createSouth, fromHex } from "@tokenport/south";

export const auth = tokenAuth(() => ({
  tokens: createSouth({ keys: [fromHex(process.env.KEY)], ttl: "24h" }),
  from: { cookie: "session" },
  renewAfter: "1h",
}));
