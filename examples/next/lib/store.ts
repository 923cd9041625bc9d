import { memoryStore, type Store } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { createClient } from "redis";

function open(url: string | undefined): Store {
  // Good for one process only, and a restart forgets every logout.
  if (!url) return memoryStore();
  const client = createClient({ url }).on("error", console.error);
  // Not awaited: while Redis is away, each request should fail at the store's timeout, and not hang.
  client.connect().catch(console.error);
  return redisStore(client);
}

// Next.js loads this file once for the proxy and again for the pages, and all must see the same logouts.
const shared = globalThis as { revocationStore?: Store };

export function store(): Store {
  shared.revocationStore ??= open(process.env.REDIS_URL);
  return shared.revocationStore;
}
