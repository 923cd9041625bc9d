// Starts real PostgreSQL and MariaDB servers on loopback, each with new files. The caller stops them.
import { chownSync, existsSync, readdirSync } from "node:fs";
import { folderWith, freePort, type Running, run, start, succeed } from "./processes.js";

/** Settings of the server, such as `{ timezone: "Asia/Kolkata" }`. */
export type Settings = Record<string, string>;

export interface DatabaseServer {
  port: number;
  /** Names an empty database, and a user who needs no password. */
  url: string;
  /** Runs SQL through the server's own client, and gives what it prints: a line for each row. */
  sql(statements: string): Promise<string>;
  stop(): Promise<unknown>;
}

export interface PostgresServer extends DatabaseServer {
  /** Ends it as a crash would. */
  kill(): Promise<unknown>;
  freeze(): Promise<void>;
  thaw(): Promise<void>;
  /** Starts it again after `kill`, on the same port and from the same files. */
  restart(): Promise<void>;
}

const HOST = "127.0.0.1";
const isRoot = process.getuid?.() === 0;

/** Debian keeps the server's programs off the path, in a folder for each version. */
function postgresProgram(name: string): string {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql") : [];
  const newestFirst = versions.sort((a, b) => Number(b) - Number(a));
  return newestFirst.map((version) => `/usr/lib/postgresql/${version}/bin/${name}`).find(existsSync) ?? name;
}

/** PostgreSQL refuses to run as root, so root hands the folder to the user `nobody`. */
async function ownerOf(folder: string): Promise<{ uid?: number; gid?: number }> {
  if (!isRoot) return {};
  const uid = Number(await succeed("id", ["-u", "nobody"]));
  const gid = Number(await succeed("id", ["-g", "nobody"]));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

const flagsOf = (settings: Settings): string[] =>
  Object.entries(settings).map(([name, value]) => `--${name}=${value}`);

export async function startPostgres(settings: Settings = {}): Promise<PostgresServer> {
  const cwd = folderWith();
  const options = { cwd, ...(await ownerOf(cwd)) };
  const init = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync", "data"];
  await succeed(postgresProgram("initdb"), init, options);
  const port = await freePort();
  const url = `postgres://postgres@${HOST}:${port}/postgres`;
  // What was written outlives a killed server without fsync, which only guards against a crash of the machine.
  const own = { listen_addresses: HOST, port: `${port}`, unix_socket_directories: "", fsync: "off" };
  let server: Running;

  async function restart(): Promise<void> {
    server = start(postgresProgram("postgres"), ["-D", "data", ...flagsOf({ ...own, ...settings })], options);
    await server.printed(/ready to accept connections/);
  }

  /** Each connection is a process of its own. The server is stopped first, so that it starts or reaps none meanwhile. */
  async function signalAll(signal: NodeJS.Signals): Promise<void> {
    if (!server.child.kill("SIGSTOP")) return;
    const { stdout } = await run("pgrep", ["-P", `${server.child.pid}`]);
    for (const pid of stdout.match(/\d+/g) ?? []) process.kill(Number(pid), signal);
    server.child.kill(signal);
  }

  await restart();
  return {
    port,
    url,
    sql: async (input) =>
      (await succeed(postgresProgram("psql"), ["-XAtq", "-v", "ON_ERROR_STOP=1", url], { input })).trim(),
    stop: () => signalAll("SIGCONT").then(() => server.stop("SIGQUIT")),
    kill: () => signalAll("SIGKILL").then(() => server.finished),
    freeze: () => signalAll("SIGSTOP"),
    thaw: () => signalAll("SIGCONT"),
    restart,
  };
}

export async function startMariadb(settings: Settings = {}): Promise<DatabaseServer> {
  const cwd = folderWith({ "init.sql": "CREATE DATABASE app;\n" });
  // Debian keeps the server off an ordinary user's path.
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const files = { datadir: `${cwd}/data`, "innodb-log-file-size": "8M", ...(isRoot && { user: "root" }) };
  const install = ["--auth-root-authentication-method=normal", "--skip-test-db"];
  await succeed("mariadb-install-db", ["--no-defaults", ...flagsOf(files), ...install], { env });
  const port = await freePort();
  const own = {
    "bind-address": HOST,
    port: `${port}`,
    socket: `${cwd}/socket`,
    "init-file": `${cwd}/init.sql`,
    "innodb-flush-log-at-trx-commit": "0",
  };
  const server = start("mariadbd", ["--no-defaults", ...flagsOf({ ...files, ...own, ...settings })], { env });
  await server.printed(/ready for connections/);
  const client = ["--no-defaults", "-h", HOST, "-P", `${port}`, "-u", "root", "-BN", "app"];
  return {
    port,
    url: `mysql://root@${HOST}:${port}/app`,
    sql: async (input) => (await succeed("mariadb", client, { input })).trim(),
    stop: () => server.stop("SIGKILL"),
  };
}
