// One of two processes that race for the same tokens. Prints the ids of those that it won.
import { text } from "node:stream/consumers";
import { withRevocation } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { createSouth } from "@tokenport/south";
import { Redis } from "ioredis";
import { createClient } from "redis";

const [library, url] = process.argv.slice(2);
const client = library === "ioredis" ? new Redis(url, { lazyConnect: true }) : createClient({ url });
await client.connect();
const rival = library === "ioredis" ? "redis" : "ioredis";
const send = (...words) => (library === "ioredis" ? client.call(...words) : client.sendCommand(words));
const links = withRevocation(createSouth({ keys: [new Uint8Array(32).fill(7)] }), {
  store: redisStore(client),
  timeout: "1m",
});

console.error("ready");
const tokens = JSON.parse(await text(process.stdin));
const won = [];
for (const token of tokens) {
  // Neither goes on until both are at this token, or the faster would take them all unopposed.
  await send("RPUSH", rival, "go");
  await send("BLPOP", library, "60");
  const results = await Promise.all([links.tryConsume(token), links.tryConsume(token)]);
  for (const result of results) if (result.ok) won.push(result.payload);
}
console.log(JSON.stringify(won));
await client.quit();
