// Starts Redis, and both apps on free loopback ports, with new keys that last until it ends.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { createApp } from "./node/app.js";
import { rotateKeys } from "./node/keys.js";

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

/** Starts a program that ends with us, and gives the first line that shows it to be ready. */
function start(name: string, program: string, args: string[], ready: RegExp): Promise<string> {
  const child = spawn(program, args, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  process.prependListener("exit", () => child.kill());
  child.on("error", () => fail(`This example needs ${program} on the PATH.`));
  child.on("exit", () => fail(`${name} has stopped.`));
  return new Promise((resolve) =>
    createInterface({ input: child.stdout }).on("line", (line) => ready.test(line) && resolve(line)),
  );
}

const inRedis = parseArgs({ options: { redis: { type: "boolean" } } }).values.redis === true;

const folder = mkdtempSync(join(tmpdir(), "go-and-node-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

const [keysFile, redisSocket, program] = [
  join(folder, "keys.json"),
  join(folder, "redis"),
  join(folder, "app.exe"),
];
rotateKeys(keysFile);
await start(
  "Redis",
  "redis-server",
  ["--port", "0", "--unixsocket", redisSocket, "--save", ""],
  /ready to accept/i,
);

const cwd = fileURLToPath(new URL("go", import.meta.url));
const build = spawnSync("go", ["build", "-buildvcs=false", "-o", program, "."], { cwd, stdio: "inherit" });
if (build.error) fail("This example needs Go on the PATH: https://go.dev/dl");
if (build.status !== 0) fail("The Go app did not build.");

// A browser keeps cookies by host and not by port, so two apps on 127.0.0.1 share one.
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const nodeUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

const flags = ["-keys", keysFile, "-node", nodeUrl, "-redis", redisSocket, `-in-redis=${inRedis}`];
const goUrl = await start("The Go app", program, flags, /^http/);

server.on("request", createApp({ keysFile, redisSocket, inRedis }, goUrl));
console.log(`Go:   ${goUrl}\nNode: ${nodeUrl}\nOpen either. Ctrl+C stops both.`);
