// Runs Lua scripts on the master, and only there. After a failover a client may stay connected to the old master,
// which is now a replica and has not seen the latest logout.
import { type Encoding, type Eval, evalOf, isCluster, isUpstash, type RedisClient } from "./redis-clients.js";

export interface RedisScripts {
  /** If so, the keys of one script must be in one slot. */
  readonly isCluster: boolean;
  /** For a script that only reads. A replica refuses it, and a full master runs it. */
  readonly read: Eval;
  /** For a script that writes. A replica refuses its first write, as a full master does if that needs memory. */
  readonly write: Eval;
}

/** From Redis 7, a script with flags counts as a write unless they say otherwise. This needs no permission. */
const MASTER_ONLY = "#!lua flags=allow-oom\n";

/** Older servers have no flags, so the script asks. Where INFO is not allowed, it cannot tell, and goes on. */
const MASTER_ONLY_BY_INFO = `local info = redis.pcall('INFO', 'replication')
if type(info) == 'string' and info:find('role:slave', 1, true) then
  return redis.error_reply('READONLY this server is a replica')
end
`;

const FLAGS_UNKNOWN = /near '#'|shebang/;

/**
 * Checks a user's Redis client, for the function named `caller`. With `"bytes"`, an argument may be a
 * `Uint8Array`, and each string in a reply is a `Buffer`, which may share its memory with other replies.
 * @example const record = await redisScripts("myStore", client, "bytes").read(GET, [key], []);
 */
export function redisScripts(caller: string, client: RedisClient, encoding: Encoding): RedisScripts {
  const run = evalOf(caller, client, encoding);
  // Upstash is not Redis inside, and has flags of its own.
  let knowsFlags = !isUpstash(client);

  const read: Eval = async (script, keys, args) => {
    if (knowsFlags) {
      try {
        return await run(MASTER_ONLY + script, keys, args);
      } catch (error) {
        if (!FLAGS_UNKNOWN.test(`${error}`)) throw error;
        knowsFlags = false;
      }
    }
    return run(MASTER_ONLY_BY_INFO + script, keys, args);
  };

  return { isCluster: isCluster(client), read, write: run };
}
