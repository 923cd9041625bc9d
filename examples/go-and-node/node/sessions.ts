import { withRevocation } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { createSecureCookie, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions } from "@tokenport/sessions";
import { redisSessionStore } from "@tokenport/sessions/redis";
import { createClient } from "redis";
import { z } from "zod";
import { readKeys } from "./keys.js";

export interface Settings {
  keysFile: string;
  redisSocket: string;
  /** Whether the session is kept in Redis, and not in the cookie. */
  inRedis: boolean;
}

// Go gives every visitor a session, so it is `user` that makes one a login. Go's other fields are kept unseen.
const schema = z.preprocess(
  toPlain,
  z.object({
    user: z.string().min(1),
    cart: z.object({ Items: z.array(z.string()), Total: z.number() }),
    points: z.number(),
    _flash: z.array(z.string()).optional(),
  }),
);

export type Session = z.output<typeof schema>;

export function createSessions({ keysFile, redisSocket, inRedis }: Settings) {
  const redis = createClient({ socket: { path: redisSocket, tls: false } }).on("error", console.error);
  redis.connect().catch(console.error);
  const options = { keys: () => readKeys(keysFile), name: "session", schema };
  if (inRedis) return { tokens: createGorillaSessions({ ...options, store: redisSessionStore(redis) }) };

  const tokens = withRevocation(createSecureCookie(options), {
    store: redisStore(redis),
    subject: ({ payload }) => payload.user,
    loginTimeField: "loginAt",
  });
  return { tokens, logOutEverywhere: tokens.revokeSubject };
}
