// Starts both apps on free loopback ports, with new keys that last until it ends.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { createApp } from "./node/app.js";
import { rotateKeys } from "./node/keys.js";

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "go-and-node-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

const [keysFile, program] = [join(folder, "keys.json"), join(folder, "app.exe")];
rotateKeys(keysFile);

const cwd = fileURLToPath(new URL("go", import.meta.url));
const build = spawnSync("go", ["build", "-buildvcs=false", "-o", program, "."], { cwd, stdio: "inherit" });
if (build.error) fail("This example needs Go on the PATH: https://go.dev/dl");
if (build.status !== 0) fail("The Go app did not build.");

// A browser keeps cookies by host and not by port, so two apps on 127.0.0.1 share one.
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const nodeUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

const go = spawn(program, ["-keys", keysFile, "-node", nodeUrl], { stdio: ["ignore", "pipe", "inherit"] });
process.prependListener("exit", () => go.kill());
go.on("exit", () => fail("The Go app has stopped."));
const [goUrl] = await once(createInterface({ input: go.stdout }), "line");

server.on("request", createApp(keysFile, goUrl));
console.log(`Go:   ${goUrl}\nNode: ${nodeUrl}\nOpen either. Ctrl+C stops both.`);
