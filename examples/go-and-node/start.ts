// Starts a database, and both apps on free loopback ports, with new keys that last until it ends.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { createApp } from "./node/app.js";
import { rotateKeys } from "./node/keys.js";
import { fail, folder, startGoApp, startPostgres, startRedis } from "./servers.js";

const options = { redis: { type: "boolean" }, postgres: { type: "boolean" } } as const;
const { redis, postgres } = parseArgs({ options }).values;
if (redis && postgres) fail("Give --redis or --postgres, but not both.");
const place = postgres ? "postgres" : redis ? "redis" : "cookie";

const keysFile = join(folder, "keys.json");
rotateKeys(keysFile);
const database = await (postgres ? startPostgres() : startRedis());

// A browser keeps cookies by host and not by port, so two apps on 127.0.0.1 share one.
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const nodeUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

const goUrl = await startGoApp(["-keys", keysFile, "-node", nodeUrl, "-place", place, "-database", database]);

server.on("request", createApp({ keysFile, place, database }, goUrl));
console.log(`Go:   ${goUrl}\nNode: ${nodeUrl}\nOpen either. Ctrl+C stops both.`);
