// Starts the programs that the example needs. They and their files end with this process.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { chmodSync, chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";

export const folder = mkdtempSync(join(tmpdir(), "go-and-node-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

export function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

/** Runs a program to its end, and shows only its errors. */
function run(program: string, args: string[], options: { cwd: string }): void {
  const { error, status } = spawnSync(program, args, { ...options, stdio: ["ignore", "ignore", "inherit"] });
  if (error) fail(`This example needs ${program} on the PATH.`);
  if (status !== 0) fail(`${program} did not finish.`);
}

/** Ends the server when we end, and gives the first line of its log that shows it to be ready. */
function watch(server: ChildProcess, log: Readable, ready: RegExp, signal?: NodeJS.Signals): Promise<string> {
  const lines: string[] = [];
  process.prependListener("exit", () => server.kill(signal));
  server.on("error", () => fail(`This example needs ${server.spawnfile} on the PATH.`));
  server.on("close", () => fail([...lines, `${server.spawnfile} has stopped.`].join("\n")));
  return new Promise((resolve) =>
    createInterface({ input: log }).on("line", (line) => {
      lines.push(line);
      if (ready.test(line)) resolve(line);
    }),
  );
}

/** Gives the path of its socket. */
export async function startRedis(): Promise<string> {
  const socket = join(folder, "redis");
  const args = ["--port", "0", "--unixsocket", socket, "--save", ""];
  const server = spawn("redis-server", args, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  await watch(server, server.stdout, /ready to accept/i);
  return socket;
}

/** Debian keeps PostgreSQL's programs off the path, in a folder for each version. */
function postgresProgram(name: string): string {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql") : [];
  const newestFirst = versions.sort((a, b) => Number(b) - Number(a));
  return newestFirst.map((version) => `/usr/lib/postgresql/${version}/bin/${name}`).find(existsSync) ?? name;
}

/** PostgreSQL refuses to run as root, so root hands its folder to the user `nobody`. */
function ownerOf(home: string): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const idOfNobody = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  const [uid, gid] = [idOfNobody("-u"), idOfNobody("-g")];
  chownSync(home, uid, gid);
  chmodSync(folder, 0o711);
  return { uid, gid };
}

/** Gives its URL. It asks for no password, so it listens only on a socket in a private folder. */
export async function startPostgres(): Promise<string> {
  const home = join(folder, "postgres");
  mkdirSync(home, { mode: 0o700 });
  const options = { cwd: home, ...ownerOf(home) };
  const init = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync", "data"];
  run(postgresProgram("initdb"), init, options);
  const args = ["-D", "data", "-k", home, "--listen_addresses=", "--fsync=off"];
  const server = spawn(postgresProgram("postgres"), args, {
    ...options,
    stdio: ["ignore", "inherit", "pipe"],
  });
  // At SIGQUIT, PostgreSQL ends without waiting for its clients or writing its files.
  await watch(server, server.stderr, /ready to accept connections/, "SIGQUIT");
  return `postgres:///postgres?user=postgres&host=${encodeURIComponent(home)}`;
}

/** Builds the Go app first, and gives its address. */
export function startGoApp(flags: string[]): Promise<string> {
  const program = join(folder, "go-app.exe");
  const cwd = fileURLToPath(new URL("go", import.meta.url));
  run("go", ["build", "-buildvcs=false", "-o", program, "."], { cwd });
  const server = spawn(program, flags, { stdio: ["ignore", "pipe", "inherit"] });
  return watch(server, server.stdout, /^http/);
}
