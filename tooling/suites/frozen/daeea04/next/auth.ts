import { tokenAuth } from "@tokenport/http/next";
import { createSecureCookie, fromHex, toPlain } from "@tokenport/securecookie";
import { z } from "zod";

const schema = z.preprocess(toPlain, z.object({ user: z.string().min(1), theme: z.string().optional() }));

export const auth = tokenAuth(async () => ({
  tokens: createSecureCookie({ keys: [fromHex(process.env.KEY)], name: "session", schema }),
  from: { cookie: "session" },
  renewAfter: "1h",
}));
