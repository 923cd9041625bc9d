import { withRevocation } from "@tokenport/revocation";
import { createSecureCookie, fromHex, toPlain } from "@tokenport/securecookie";
import { z } from "zod";
import { store } from "./store";

// Go gives every visitor a session, so it is `user` that makes one a login.
const schema = z.preprocess(toPlain, z.object({ user: z.string(), theme: z.string().optional() }));

/** A function, so that the key is read when a request comes, and not by `next build`. */
export function sessions() {
  const keys = [{ hashKey: fromHex(process.env.SESSION_KEY) }];
  const cookies = createSecureCookie({ keys, name: "session", ttl: "24h", schema });
  return withRevocation(cookies, {
    store: store(),
    subject: ({ payload }) => payload.user,
    loginTimeField: "loginAt",
    maxSessionAge: "720h",
  });
}
